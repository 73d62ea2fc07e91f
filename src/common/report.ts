import type { Note, Place } from './notes';
import type { ColumnOrigins } from './record-columns';
import { addOrigins } from './record-columns';

/** The first value of one sort, such as a number or a date with slashes, in a column that is ordered. */
export interface OrderedSample extends Place {
  column: string;
  sort: string;
  text: string;
}

/** A field that the first records of a file without a schema lack, and the names that they have instead. */
export interface MissedField {
  file: string;
  names: string[];
}

export interface MapperResults {
  startsWithPair: boolean;
  hasPairs: boolean;
}

/** How many files were read in one format for one reason. */
export interface FormatChoice {
  format: string;
  reason: string;
  files: number;
}

/** What reading part of the input found, apart from the aggregates. It can be sent to another thread. */
export interface Report {
  bytes: number;
  rows: number;
  /** What the user is to be told, by topic. */
  notes: Record<string, Note>;
  /** The first bad row, with the reason as its text, and how many there were. */
  badRows?: Note;
  /** A field is unknown if it was missed somewhere and found nowhere. */
  foundFields: Set<string>;
  missedFields: Map<string, MissedField>;
  /** Set by saved state that lists no fields, since its records had them all. */
  hasEveryField?: boolean;
  origins: ColumnOrigins;
  orderedSamples: OrderedSample[];
  /** Not saved with the state, so it tells only of the files that this machine has just read. */
  formats?: FormatChoice[];
  /** Missing until the mapper has given a result. */
  mapper?: MapperResults;
}

export const emptyReport = (): Report => ({
  bytes: 0,
  rows: 0,
  notes: {},
  foundFields: new Set(),
  missedFields: new Map(),
  origins: new Map(),
  orderedSamples: [],
});

export const badRowsIn = (report: Report): number => report.badRows?.count ?? 0;

/** The earlier note stands for both. */
const joinNotes = (earlier: Note | undefined, later: Note): Note =>
  earlier ? { ...earlier, count: earlier.count + later.count } : later;

export function addNote(report: Report, topic: string, note: Note): void {
  report.notes[topic] = joinNotes(report.notes[topic], note);
}

export function addBadRows(report: Report, note: Note): void {
  report.badRows = joinNotes(report.badRows, note);
}

export function addMissedField({ missedFields }: Report, name: string, missed: MissedField): void {
  if (!missedFields.has(name)) missedFields.set(name, missed);
}

export const hasOrderedSample = (report: Report, { column, sort }: { column: string; sort: string }): boolean =>
  report.orderedSamples.some((sample) => sample.column === column && sample.sort === sort);

export function addMapperResults(report: Report, later: MapperResults): void {
  const earlier = report.mapper ?? later;
  report.mapper = { startsWithPair: earlier.startsWithPair, hasPairs: earlier.hasPairs || later.hasPairs };
}

export function addFormatChoice(report: Report, choice: FormatChoice): void {
  report.formats ??= [];
  const same = report.formats.find(({ format, reason }) => format === choice.format && reason === choice.reason);
  if (same) same.files += choice.files;
  else report.formats.push({ ...choice });
}

/** Adds the report on what follows in the input. `moved` corrects the places in it. */
export function extendReport(report: Report, next: Report, moved = <T extends Place>(place: T): T => place): void {
  report.bytes += next.bytes;
  report.rows += next.rows;
  for (const [topic, note] of Object.entries(next.notes)) addNote(report, topic, moved(note));
  if (next.badRows) addBadRows(report, moved(next.badRows));
  for (const name of next.foundFields) report.foundFields.add(name);
  if (next.hasEveryField) report.hasEveryField = true;
  addOrigins(report.origins, next.origins);
  for (const [name, missed] of next.missedFields) addMissedField(report, name, missed);
  for (const sample of next.orderedSamples)
    if (!hasOrderedSample(report, sample)) report.orderedSamples.push(moved(sample));
  for (const choice of next.formats ?? []) addFormatChoice(report, choice);
  if (next.mapper) addMapperResults(report, next.mapper);
}
