import { matchName } from '../../../common/names';
import { heap } from '../../../kernel/instance';
import { nextLine } from '../block';
import type { Sample } from '../format';
import { CANDIDATES } from './delimiter';
import type { Table } from './describe';
import { indexRows } from './index-rows';

/**
 * Describes the tables whose first line leaves no doubt: a header that holds the named columns, no quotes and one kind
 * of delimiter. The answer depends on that line alone, so thousands of shards that share it need it found once.
 * The second line only has to show that the rows are no wider than the header.
 */
export class FirstLineRule {
  private last: { text: string; table: Table | undefined } | undefined;

  constructor(
    private readonly names: readonly string[],
    private readonly quote: string,
    private readonly describeTable: (sample: Sample) => Table | undefined,
  ) {}

  /** The table is valid until the next call. */
  describe(lines: Sample): Table | undefined {
    const { start } = lines;
    const end = nextLine(start, lines.end);
    const text = heap.toString('latin1', start, end);
    if (text !== this.last?.text) this.last = { text, table: this.asHeader({ ...lines, end }, text) };
    const { table } = this.last;
    if (!table?.header) return undefined;
    const { names } = table.header;
    const next = end < lines.end ? indexRows(end, lines.end, table.dialect) : undefined;
    const width = next?.rows ? next.width(0) : 0;
    if (next && (width < 2 || width > names.length)) return undefined;
    table.header = { names, start, end };
    table.dataStart = end;
    return table;
  }

  private asHeader(line: Sample, text: string): Table | undefined {
    const hasOneDelimiter = CANDIDATES.filter((candidate) => text.includes(candidate)).length === 1;
    if (this.names.length === 0 || !hasOneDelimiter || text.includes(this.quote)) return undefined;
    const table = this.describeTable({ ...line, isWhole: false });
    if (!table?.header || table.notes.length > 0) return undefined;
    const found = table.header.names;
    const isTelling =
      found.filter((name) => name !== '').length > 1 && this.names.every((name) => matchName(name, found).length > 0);
    return isTelling ? table : undefined;
  }
}
