const BAR_CELLS = 30;
const EIGHTHS = 8;
const FULL_BLOCK = '█';
const RIGHTWARD_TIPS = ['', '▏', '▎', '▍', '▌', '▋', '▊', '▉'];
/** Unicode has right-aligned blocks of only an eighth and a half, so each tip is the nearest of those. */
const LEFTWARD_TIPS = ['', '▕', '▕', '▐', '▐', '▐', '█', '█'];
const AXIS = '│';

/** They differ without colour too. */
const LAYER_BLOCKS = '█░▓▒▚▞▤▥▦▧▨▩';

export const blockOf = (layer: number): string => LAYER_BLOCKS[layer % LAYER_BLOCKS.length];

export interface Bar {
  /** Blank cells before the blocks. */
  indent: number;
  blocks: string;
  negative: boolean;
}

/** A number beyond the range of doubles still gets the longest bar. Its digits may be grouped. */
const sizeOf = (text: string): number =>
  Math.max(-Number.MAX_VALUE / 2, Math.min(Number(text.replaceAll(',', '')), Number.MAX_VALUE / 2));

/** Draws numbers as bars from zero, on one scale. If any is negative, an axis parts the two directions. */
export class BarScale {
  private least = 0;
  private greatest = 0;
  private cells = BAR_CELLS;

  /** Takes the numbers of one bar. */
  include(numbers: readonly string[]): void {
    const [below, above] = [Math.min, Math.max].map((side) =>
      numbers.reduce((sum, number) => sum + side(0, sizeOf(number)), 0),
    );
    this.least = Math.min(this.least, below);
    this.greatest = Math.max(this.greatest, above);
  }

  /** The most cells that a bar can take. */
  get width(): number {
    const axis = this.least < 0 ? 1 : 0;
    return Math.ceil(this.eighthsOf(this.least) / EIGHTHS) + axis + Math.ceil(this.eighthsOf(this.greatest) / EIGHTHS);
  }

  narrowTo(width: number): void {
    while (this.width > width && this.cells > 1) this.cells--;
  }

  draw(number: string): Bar {
    const value = sizeOf(number);
    const eighths = this.eighthsOf(value);
    const body = FULL_BLOCK.repeat(Math.floor(eighths / EIGHTHS));
    const cellsLeftOfAxis = Math.ceil(this.eighthsOf(this.least) / EIGHTHS);
    if (value < 0) {
      const blocks = LEFTWARD_TIPS[eighths % EIGHTHS] + body;
      return { indent: cellsLeftOfAxis - blocks.length, blocks: blocks + AXIS, negative: true };
    }
    const axis = this.least < 0 ? AXIS : '';
    return { indent: cellsLeftOfAxis, blocks: axis + body + RIGHTWARD_TIPS[eighths % EIGHTHS], negative: false };
  }

  /** Draws numbers end to end, in whole cells. The ends are rounded, and not the lengths, so that equal sums look so. */
  stack(numbers: readonly string[]): { indent: number; layers: { layer: number; blocks: string }[] } {
    const [left, right] = [-1, 1].map((sign) => {
      let [sum, drawn] = [0, 0];
      return numbers.map((number, layer) => {
        sum += Math.max(0, sign * sizeOf(number));
        const cells = Math.round(this.eighthsOf(sum) / EIGHTHS) - drawn;
        drawn += cells;
        return { layer, blocks: blockOf(layer).repeat(cells) };
      });
    });
    const indent = left.reduce(
      (cells, { blocks }) => cells - blocks.length,
      Math.ceil(this.eighthsOf(this.least) / EIGHTHS),
    );
    return { indent, layers: [...left.reverse(), { layer: -1, blocks: this.least < 0 ? AXIS : '' }, ...right] };
  }

  /** Only zero has no bar at all. */
  private eighthsOf(value: number): number {
    if (value === 0) return 0;
    return Math.max(1, Math.round((Math.abs(value) / (this.greatest - this.least)) * this.cells * EIGHTHS));
  }
}
