import { DIGIT_NINE } from '../../common/ascii';
import { copyShared } from '../../common/copy-shared';
import { classifyNumber, formatDecimal, parseDecimal } from '../../common/decimal';
import { matchName, positionOf } from '../../common/names';
import { TOPIC } from '../../common/notes';
import { CellCursor } from '../../common/records';
import type { Batch } from '../../kernel/batch';
import { Cells } from '../../kernel/cells';
import type { Column } from '../../kernel/column';
import { heap } from '../../kernel/instance';
import { KeyTable } from '../../kernel/key-table';
import { Region } from '../../kernel/region';
import { keyColumn } from '../columns/bucket-column';
import type { Columns, TableSource } from '../columns/columns';
import type { Join } from '../query';
import { StateReader } from '../states/saved';
import { KeyEncoder } from './key-encoder';
import type { LoadedTable } from './table-builder';

/** A number without the zeros and the sign that change nothing. Other text stays as it is. */
const asNumber = (text: string): string =>
  /^[-+]?[\d.]+$/.test(text) && classifyNumber(text) === 'number' ? formatDecimal(parseDecimal(text)) : text;

/** One `--join`: a step that looks each row up by its key, and fills the columns that the job takes from the table. */
export class JoinedTable implements TableSource {
  readonly stem: string;
  /** The table's columns that the job uses, each with its column in the batch and all its values. */
  readonly used = new Map<string, { column: Column; values: Cells }>();
  private readonly keys: KeyTable;
  private stage: 'idle' | 'planning' | 'planned' = 'idle';
  private isAscii = true;
  private keysAsNumbers: Set<string> | undefined;

  constructor(
    private readonly columns: Columns,
    readonly join: Join,
  ) {
    this.stem = join.stem;
    this.keys = new KeyTable(columns.seed);
  }

  nameIn(name: string): string | undefined {
    const { columns = [], shadowed = [] } = this.join;
    // The record's side of a key is never the table's own.
    if (this.stage === 'planning') return undefined;
    const isQualified = name.startsWith(`${this.stem}.`);
    const wanted = isQualified ? name.slice(this.stem.length + 1) : name;
    const found =
      columns[matchName(wanted, columns)[0]] ?? (columns.some((path) => path.startsWith(`${wanted}.`)) && wanted);
    if (isQualified) return found || wanted;
    return found && positionOf(name) < 0 && !shadowed.some((each) => each === found || each.startsWith(`${found}.`))
      ? found
      : undefined;
  }

  column(name: string): Column {
    this.planLookUp();
    const used = this.used.get(name) ?? { column: this.columns.batch.addColumn(), values: new Cells() };
    this.used.set(name, used);
    return used.column;
  }

  /** Adds the step, unless a column of the table has done so. */
  planLookUp(): void {
    if (this.stage !== 'idle') return;
    this.stage = 'planning';
    const encoder = new KeyEncoder(
      this.join.on.map(({ record }) => keyColumn(this.columns, record)),
      this.columns,
    );
    this.stage = 'planned';
    this.columns.addStep((batch) => {
      const ids = this.keys.find(encoder.encode(batch), batch.rows);
      for (const { column, values } of this.used.values()) column.gatherFrom(values, ids);
      batch.ascii &&= this.isAscii;
      if (ids.includes(this.keys.size)) this.noteUnmatched(batch, ids, encoder);
    });
  }

  /** Takes the table's rows. The one after the last is all nulls, for the records without a match. */
  load({ pieces, isAscii }: LoadedTable): void {
    const reader = new StateReader();
    const total = pieces.reduce((rows, piece) => rows + piece.rows, 0);
    this.keys.reserve(total);
    for (const { values } of this.used.values()) values.reserve(total + 1).setNull(total);
    for (const { bytes, rows } of pieces) {
      const known = this.keys.size;
      const buffer = reader.bufferFor(bytes.length);
      copyShared(bytes, buffer);
      this.keys.intern(reader.open(buffer).spans(rows), rows);
      for (const { values } of this.used.values()) values.appendCopies(known, reader.cells(rows), rows);
    }
    this.isAscii = isAscii;
  }

  private noteUnmatched(batch: Batch, ids: Int32Array, encoder: KeyEncoder): void {
    const { size } = this.keys;
    const first = ids.indexOf(size);
    let count = 0;
    let numeric = -1;
    for (let row = first; row < ids.length; row++) {
      if (ids[row] !== size) continue;
      count++;
      if (numeric < 0 && !encoder.hasNull(row) && this.matchesAsNumbers(batch, encoder, row)) numeric = row;
    }
    const noteOn = (topic: string, row: number, times: number): number =>
      batch.notes.push({
        topic: `${topic} ${this.join.file}`,
        record: batch.recordOf(row),
        text: encoder.describe(row),
        count: times,
      });
    noteOn(TOPIC.unmatchedKeys, first, count);
    if (numeric >= 0) noteOn(TOPIC.matchesAsNumber, numeric, 1);
  }

  private matchesAsNumbers(batch: Batch, { keys }: KeyEncoder, row: number): boolean {
    if (!keys.some((cells) => heap[cells.start(row)] <= DIGIT_NINE)) return false;
    const texts = keys.map((cells) => batch.text(cells, row));
    if (!texts.some((text) => classifyNumber(text) === 'number')) return false;
    this.keysAsNumbers ??= this.listKeysAsNumbers();
    return this.keysAsNumbers.has(texts.map(asNumber).join('\0'));
  }

  private listKeysAsNumbers(): Set<string> {
    const listed = new Region().words(this.keys.size);
    for (let id = 0; id < listed.length; id++) listed[id] = id;
    const spans = this.keys.locate(listed, new Cells());
    const cursor = new CellCursor(heap);
    return new Set(
      Array.from(listed, (id) => {
        cursor.end = spans.start(id);
        return this.join.on.map(() => asNumber(cursor.next().text())).join('\0');
      }),
    );
  }
}
