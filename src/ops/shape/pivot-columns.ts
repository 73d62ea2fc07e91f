import { JSON_TEXT, NULL } from '../../common/cell-kinds';
import { dataError } from '../../common/errors';
import { canonicalJson } from '../../common/json-text';
import { expectToFit, type MemoryAccount } from '../../common/memory-account';
import type { CellCursor } from '../../common/records';
import type { ResultColumn } from '../../common/table';
import { quoted } from '../../common/text';

export const MAX_PIVOT_COLUMNS = 100_000;
/** A name is held here, and in the header or the text between the cells, as a string and as bytes. */
const NAME_COPIES = 12;

/** The columns of a pivoted table, which grow by one for each aggregate as each new value is seen. */
export class PivotColumns {
  readonly columns: ResultColumn[];
  private readonly pivotName: string;
  private readonly aggregates: ResultColumn[];
  private readonly names: Set<string>;
  private readonly places = new Map<string | null, number>();
  private nameBytes = 0;

  constructor(
    source: ResultColumn[],
    pivotIndex: number,
    private readonly account: MemoryAccount,
  ) {
    this.columns = source.slice(0, pivotIndex);
    this.pivotName = quoted(source[pivotIndex].name);
    this.aggregates = source.slice(pivotIndex + 1);
    this.names = new Set(this.columns.map(({ name }) => name));
  }

  /** The index of the value's first column. */
  placeOf(cell: CellCursor): number {
    const value = cell.kind === NULL ? null : cell.text();
    const key = cell.kind === JSON_TEXT ? canonicalJson(cell.text()) : value;
    return this.places.get(key) ?? this.add(key, value);
  }

  private add(key: string | null, value: string | null): number {
    const { columns, aggregates, names, pivotName } = this;
    const place = columns.length;
    if (place + aggregates.length > MAX_PIVOT_COLUMNS) {
      throw dataError(`--pivot ${pivotName} would make more than 100,000 columns; put it in --by instead`);
    }
    for (const aggregate of aggregates) {
      const name = aggregates.length === 1 ? String(value) : `${value}_${aggregate.name}`;
      if (names.has(name)) {
        throw dataError(
          `--pivot ${pivotName} would make a second column named ${quoted(name)}; respell its values with --let`,
        );
      }
      this.nameBytes += name.length;
      expectToFit(this.account, this.nameBytes * NAME_COPIES, `the header of --pivot ${pivotName}`);
      names.add(name);
      columns.push({ ...aggregate, name, isStacked: aggregate === aggregates[0] });
    }
    this.places.set(key, place);
    return place;
  }
}
