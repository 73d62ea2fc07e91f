import { kernel } from '../../kernel/instance';

/** Turns addresses in the current block into line numbers. */
export class LineCounter {
  /** Whether lines count from where the file was entered, and not from its start. */
  relative = false;
  blockStart = 0;
  /** Set once the block is read. */
  inBlock = 0;
  private beforeBlock = 0;
  /** The address that was last asked for, and the block's lines before it. */
  private last = { at: 0, lines: 0 };

  /** The lines up to the end of the block. */
  get total(): number {
    return this.beforeBlock + this.inBlock;
  }

  restart(linesBefore: number, relative: boolean): void {
    this.beforeBlock = linesBefore;
    this.inBlock = 0;
    this.relative = relative;
  }

  beginBlock(start: number): void {
    this.beforeBlock += this.inBlock;
    this.inBlock = 0;
    this.blockStart = start;
    this.last = { at: start, lines: 0 };
  }

  /** Asking in ascending order is quickest. */
  lineAt(address: number): number {
    const at = Math.max(address, this.blockStart);
    const from = at >= this.last.at ? this.last : { at: this.blockStart, lines: 0 };
    this.last = { at, lines: from.lines + kernel.countLines(from.at, at) };
    return this.beforeBlock + this.last.lines + 1;
  }
}
