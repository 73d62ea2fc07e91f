import { classifyNumber, type Decimal } from '../../common/decimal';
import type { SpillStore, Stored } from '../../common/spill-store';
import { heap, kernel } from '../../kernel/instance';
import { HELD, TAIL_RANGE } from '../../kernel/layout';
import { Region, Vector } from '../../kernel/region';
import type { Numbers } from '../values/numbers/numbers';
import { CellLog } from './cell-log';
import { Owners } from './owners';
import { selectInPieces } from './radix-select';
import { expectIntact, type StateReader, type StateWriter } from './saved';
import type { State } from './state';
import { breakTie, exactly, type LoggedValues } from './ties';

const PIECE_VALUES = 1 << 16;
const TAILS_VERSION = 2;

/** The sorted values of one group. */
export interface Ranking {
  count: number;
  at(rank: number): Decimal;
}

/** Every number of every group, as doubles. Those that no double holds have a tail or their text too, to settle ties. */
export class ValueLog implements State {
  readonly isLog: boolean = true;
  readonly version: number = TAILS_VERSION;
  protected readonly owners = new Owners();
  protected readonly doubles = new Vector(Float64Array);
  protected readonly longNumbers = new CellLog();
  /** Beside the doubles, but it ends early where no later one has a tail. */
  private readonly tails = new Vector(Int32Array);
  private evicted: { doubles: Stored; tails?: Stored }[] = [];
  private spillStore: SpillStore | undefined;
  private readonly arrangedBuffer = new Region();
  private readonly arrangedTailsBuffer = new Region();
  private readonly scratch = new Region();
  private arrangement: (LoggedValues & { starts: Int32Array }) | undefined;

  constructor(protected readonly column: Numbers) {}

  get bytes(): number {
    return this.owners.bytes + 2 * (this.doubles.bytes + this.tails.bytes) + this.longNumbers.bytes;
  }

  grow(groups: number): void {
    this.owners.groups = groups;
    this.longNumbers.grow(groups);
  }

  clear(): void {
    this.owners.clear();
    this.longNumbers.clear();
    this.owners.groups = this.doubles.length = this.tails.length = 0;
    this.evicted = [];
  }

  add(ids: Int32Array): void {
    const { column } = this;
    const [values, statuses] = [column.doubles.items, column.statuses.items];
    const before = this.doubles.length;
    let [length, shared] = [before, HELD];
    const [owners, doubles] = [this.owners.ids.reserve(length + ids.length), this.doubles.reserve(length + ids.length)];
    for (let row = 0; row < ids.length; row++) {
      if (!statuses[row]) continue;
      owners[length] = ids[row];
      doubles[length++] = values[row];
      shared &= statuses[row];
    }
    this.owners.ids.length = this.doubles.length = length;
    if (shared) return;
    const undecided = this.scratch.words(ids.length);
    const tails = this.reserveTails(before).byteOffset;
    const count = kernel.findTails(
      column.fixed.address,
      column.statuses.address,
      ids.length,
      tails,
      undecided.byteOffset,
    );
    for (const row of undecided.subarray(0, count)) this.longNumbers.push(ids[row], column.plain, row);
  }

  save(groups: Int32Array, out: StateWriter): void {
    const { doubles, tails } = this.arranged();
    const count = this.owners.saveSizes(groups, out);
    this.owners.gather(doubles, groups, out.doubles(count));
    this.longNumbers.save(groups, out);
    if (this.version < TAILS_VERSION) return;
    out.count(tails.length > 0 ? count : 0);
    if (tails.length > 0) this.owners.gather(tails, groups, out.words(count));
  }

  merge(input: StateReader, ids: Int32Array): void {
    const { doubles } = this;
    const owners = this.owners.load(input, ids);
    const saved = input.doubles(owners.length);
    doubles.reserve(doubles.length + saved.length).set(saved, doubles.length);
    doubles.length += saved.length;
    this.owners.append(owners);
    this.mergeLongNumbers(input, ids);
    const tails = input.indexes(input.version < TAILS_VERSION ? 0 : input.count(), TAIL_RANGE + 1);
    if (tails.length === 0) return;
    expectIntact(tails.length === saved.length);
    this.reserveTails(doubles.length - tails.length).set(tails);
  }

  protected mergeLongNumbers(input: StateReader, ids: Int32Array): void {
    const { longNumbers } = this;
    const known = longNumbers.owners.length;
    longNumbers.merge(input, ids);
    for (let i = known; i < longNumbers.owners.length; i++)
      expectIntact(classifyNumber(longNumbers.cells.text(i)) === 'number');
  }

  evict(spillStore: SpillStore): void {
    const { doubles, tails } = this;
    if (tails.length > 0) tails.resize(doubles.length);
    for (let from = 0; from < doubles.length; from += PIECE_VALUES) {
      const to = Math.min(doubles.length, from + PIECE_VALUES);
      const put = (address: number, size: number) =>
        spillStore.put(heap.subarray(address + from * size, address + to * size));
      this.evicted.push({
        doubles: put(doubles.address, 8),
        tails: tails.length > 0 ? put(tails.address, 4) : undefined,
      });
    }
    this.spillStore = spillStore;
    this.owners.clear();
    doubles.length = tails.length = 0;
    this.longNumbers.evict(spillStore);
  }

  /** Valid until the next call. */
  rankingOf(group: number): Ranking {
    const { evicted, longNumbers } = this;
    const values = this.valuesOf(group);
    const hasTails = values.tails.some((tail) => tail !== 0) || evicted.some(({ tails }) => tails);
    const hasTies = hasTails || longNumbers.owners.sizeOf(group) + longNumbers.evicted.length > 0;
    // Selecting moves the doubles, which must stay beside their tails.
    const movable = hasTails ? this.scratch.doubles(values.doubles.length) : values.doubles;
    if (hasTails) movable.set(values.doubles);
    const select =
      evicted.length > 0
        ? (rank: number) => selectInPieces(() => doublesOf(this.piecesOf(values)), rank)
        : selector(movable);
    return {
      count: evicted.reduce((count, { doubles }) => count + doubles.length / 8, movable.length),
      at: (rank) =>
        hasTies
          ? breakTie(rank, select(rank), this.piecesOf(values), this.longNumbersOf(group))
          : exactly(select(rank)),
    };
  }

  protected valuesOf(group: number): LoggedValues {
    const { starts, doubles, tails } = this.arranged();
    const [start, end] = [starts[group], starts[group + 1]];
    return { doubles: doubles.subarray(start, end), tails: tails.length > 0 ? tails.subarray(start, end) : tails };
  }

  /** Gives the space for the tails of the doubles from `first` on. */
  private reserveTails(first: number): Int32Array {
    const { tails, doubles } = this;
    tails.resize(first);
    tails.reserve(doubles.length);
    tails.length = doubles.length;
    return tails.items.subarray(first, tails.length);
  }

  private arranged(): LoggedValues & { starts: Int32Array } {
    const { owners, doubles, tails } = this;
    const { starts } = owners;
    if (this.arrangement?.starts !== starts) {
      if (tails.length > 0) tails.resize(doubles.length);
      this.arrangement = {
        starts,
        doubles: this.arrangedBuffer.doubles(doubles.length),
        tails: this.arrangedTailsBuffer.words(tails.length),
      };
      owners.arrange(doubles.items, this.arrangement.doubles);
      if (tails.length > 0) owners.arrange(tails.items, this.arrangement.tails);
    }
    return this.arrangement;
  }

  private *piecesOf(inMemory: LoggedValues): Iterable<LoggedValues> {
    const length = this.evicted.length > 0 ? PIECE_VALUES : 0;
    const [doubles, tails] = [new Float64Array(length), new Int32Array(length)];
    for (const stored of this.evicted) {
      this.spillStore?.fetch(stored.doubles, Buffer.from(doubles.buffer));
      if (stored.tails) this.spillStore?.fetch(stored.tails, Buffer.from(tails.buffer));
      const count = stored.doubles.length / 8;
      yield { doubles: doubles.subarray(0, count), tails: tails.subarray(0, stored.tails ? count : 0) };
    }
    yield inMemory;
  }

  private *longNumbersOf(group: number): Iterable<Buffer> {
    for (const stored of this.longNumbers.evicted) yield (this.spillStore as SpillStore).fetch(stored);
    yield* this.longNumbers.pieces(group);
  }
}

function* doublesOf(pieces: Iterable<LoggedValues>): Iterable<Float64Array> {
  for (const { doubles } of pieces) yield doubles;
}

/** Selects in place. Each selection leaves the values split at its rank, so a higher one need only search the rest. */
function selector(values: Float64Array): (rank: number) => number {
  let settled = 0;
  return (rank) => {
    const from = rank >= settled ? settled : 0;
    settled = rank;
    return kernel.selectRank(values.byteOffset + from * 8, values.length - from, rank - from);
  };
}
