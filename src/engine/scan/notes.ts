import { describePlace, type Note, type Notify, TOPIC } from '../../common/notes';
import type { Report } from '../../common/report';
import { shellWord } from '../../common/shell';
import { counted, printable, quoted } from '../../common/text';
import { withWarning } from './advice';

const inFiles = ({ count }: Note): string => (count > 1 ? ` (and likewise in ${counted(count - 1, 'more file')})` : '');
const fromHere = ({ count }: Note, noun: string): string =>
  `${counted(count, noun)}${count > 1 ? ', the first here' : ''}`;

const countedAsData = (seen: Note): string => `the last row, ${quoted(seen.text)}, is counted as data${inFiles(seen)}`;

function footerAdvice({ count }: Note, files: number): string {
  if (count < files) return '--where can leave it out, but not --skip-footer, which cuts every file';
  return `--skip-footer 1 leaves ${files > 1 ? 'out the last row of every file' : 'it out'}`;
}

export const ESCAPED_QUOTES = 'read \\" inside quotes as a quote, as Spark writes it';
export const ESCAPE_ADVICE = "--escape '\\' reads every file so, without a note";

type Wordings = Record<string, (note: Note, files: number) => string>;

/** Guesses at how the input is to be read. `--strict` refuses them. */
const DOUBTS: Wordings = {
  [TOPIC.guessedDelimiter]: (seen) => `split on ${seen.text}${inFiles(seen)}; -d settles it`,
  [TOPIC.splitLog]: (seen) =>
    `this looks like a log, but was split at its commas${inFiles(seen)}; --from ${seen.text} gives its columns by name, and -d , splits it without a note`,
  [TOPIC.titles]: (seen) =>
    `skipped what stands above this header, from ${quoted(seen.text)} on${inFiles(seen)}; --skip-lines does so without a note`,
  [TOPIC.comments]: (seen) =>
    `skipped the lines above the table that start with #, from ${quoted(seen.text)} on${inFiles(seen)}; --skip-lines does so without a note`,
  [TOPIC.strayDelimiter]: (seen) =>
    `this looks like a log, but was split at each ${quoted(seen.text)}${inFiles(seen)}; -d ' ' splits it at blanks, and -d ${seen.text === '\t' ? "'\\t'" : shellWord(seen.text)} as it is now without a note`,
  [TOPIC.guessedSheet]: (seen) =>
    `read the sheet ${quoted(seen.text)}, which has the job's columns${inFiles(seen)}; --sheet does so without a note`,
  [TOPIC.escapedQuotes]: (seen) => `${ESCAPED_QUOTES}${inFiles(seen)}; ${ESCAPE_ADVICE}`,
  [TOPIC.falseLetter]: (seen) => seen.text,
  [TOPIC.localAge]: (seen) =>
    `the times in ${quoted(seen.text)} have no zone and were read as UTC, which this machine is not on; if they are its own, give --tz local, and otherwise --tz UTC`,
  [TOPIC.guessedHeader]: (seen) =>
    `took ${quoted(seen.text)} for a header and skipped ${seen.line > 1 ? 'up to ' : ''}it${inFiles(seen)}; --header or --no-header settles it`,
  [TOPIC.keptFirstRow]: (seen) =>
    `read ${quoted(seen.text)} as data${inFiles(seen)}; --header or --no-header settles it`,
  [TOPIC.repeatedHeader]: (seen) => `skipped ${fromHere(seen, 'repeated header')}; --verbatim keeps them`,
  [TOPIC.bareDelimiters]: (seen) => `skipped ${fromHere(seen, 'empty row')}; --verbatim keeps them`,
  [TOPIC.totalsRow]: (seen, files) => `${countedAsData(seen)}; ${footerAdvice(seen, files)}`,
  [TOPIC.enclosedTotalsRow]: (seen) => `${countedAsData(seen)}; --where can leave it out`,
  [TOPIC.numberAsName]: (seen) =>
    `took this row for a header, as it holds the name ${quoted(seen.text)}${inFiles(seen)}; name a column by its position as col${seen.text}, or give --header`,
  [TOPIC.rowNames]: (seen) =>
    `the rows have one cell more than this header, and --ragged dropped the last${inFiles(seen)}; if the first is a row's name, as R writes them, ${seen.text} reads it`,
  [TOPIC.swallowedRows]: (seen) =>
    `a quoted cell runs over lines that each look like a row (${fromHere(seen, 'such cell')}); if quotes are only text in this file, --quote '' reads them as rows`,
  [TOPIC.unfinishedLine]: (seen) =>
    `this last line has no line end and was read just after it was written, so it may be only part of a line${inFiles(seen)}`,
  [TOPIC.foundRecords]: (seen) =>
    `read the one array in this object that has the columns${inFiles(seen)}; ${seen.text} does so without a note`,
  [TOPIC.countedWrapper]: (seen) =>
    `counted this object as one record${inFiles(seen)}; ${seen.text} reads the records inside it`,
  [TOPIC.fieldVariant]: (seen) => `in ${fromHere(seen, 'record')}${seen.count > 1 ? ',' : ''} ${seen.text}`,
  [TOPIC.ambiguousPair]: (seen) =>
    `${quoted(seen.text)} can be split into key and value in more than one way, and got the shortest key (${fromHere(seen, 'such line')}); have it written as CSV or JSONL to be sure`,
  [TOPIC.textAsNull]: (seen) =>
    `${seen.text}, so an expression took it for null (${fromHere(seen, 'such value')}); --null reads a text as null in every column, without a note`,
};

/** What the job asked for, or what cannot have changed its result. */
const REMARKS: Wordings = {
  [TOPIC.oneNullSide]: (seen) => seen.text,
  [TOPIC.nullTime]: (seen) =>
    `left out ${fromHere(seen, 'row')}${seen.count > 1 ? ',' : ''} with no time in ${quoted(seen.text)} for --since or --until to go by`,
};

export const doubtsIn = ({ notes }: Report): Report['notes'] =>
  Object.fromEntries(Object.keys(DOUBTS).flatMap((topic) => (notes[topic] ? [[topic, notes[topic]]] : [])));

/** Gives one note for each kind of liberty that reading took. */
export function giveNotes({ notes, badRows, rows }: Report, files: number, note: Notify): void {
  const give = (wordings: Wordings, kind?: 'doubt'): void => {
    for (const [topic, word] of Object.entries(wordings))
      if (notes[topic]) note(`${describePlace(notes[topic])}: ${word(notes[topic], files)}`, kind);
  };
  give(DOUBTS, 'doubt');
  give(REMARKS);
  for (const [topic, seen] of Object.entries(notes).sort()) {
    if (!topic.startsWith(`${TOPIC.unmatchedKeys} `)) continue;
    const table = topic.slice(TOPIC.unmatchedKeys.length + 1);
    const numeric = notes[`${TOPIC.matchesAsNumber} ${table}`];
    const hint = numeric ? `; keys compare as text, and ${numeric.text} would have matched as a number` : '';
    note(
      `${describePlace(seen)}: ${printable(table)} has no row for ${fromHere(seen, 'record')}, with the key ${seen.text}; its columns are null there${hint}`,
    );
  }
  const unmatched = notes[TOPIC.unmatchedLines];
  if (unmatched && rows === 0) note(`--regex matched no line, of ${unmatched.count} read`);
  if (badRows) note(`${describePlace(badRows)}: skipped ${fromHere(badRows, 'bad row')}: ${withWarning(badRows.text)}`);
}
