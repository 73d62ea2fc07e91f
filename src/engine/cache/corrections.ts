// What a cache may keep when kvagg's reading of the input is corrected.
//
// The rule: an entry is used only if reading its file again would surely give the same. Each correction says which
// entries it may change, by their job where that is enough, and else by what they hold or how their file starts. In doubt it says yes, which costs
// one reading. To add one, raise SEMANTICS and list it under the new number.
import { resolve } from 'node:path';
import { JSON_TEXT } from '../../common/cell-kinds';
import { positionOf } from '../../common/names';
import { RECORD_COLUMNS } from '../../common/record-columns';
import type { Report } from '../../common/report';
import { FRAME, type Frame } from '../../io/frames';
import { readSavedKeys } from '../../ops/groups';
import { StateReader } from '../../ops/states/saved';
import type { Job } from '../job';
import { type Header, SEMANTICS } from '../saved/header';
import { hasExpression } from '../saved/identity';
import { startsPlainly } from './plain-start';

interface Correction {
  /** The first SEMANTICS that has it. */
  since: number;
  changesJob?(job: Job): boolean;
  changesReport?(report: Report, job: Job): boolean;
  changesFrame?(frame: Frame, job: Job): boolean;
  changesFile?(path: string): boolean;
}

const uses = ({ query }: Job, ...flags: string[]): boolean => query.aggregates.some(({ flag }) => flags.includes(flag));

/** Whether detection chose the format, and no header had to hold a key or an aggregated column. */
function mayHaveReadLog({ read, query }: Job): boolean {
  if (read.from !== undefined || read.delimiter !== undefined || query.map !== undefined) return false;
  const columns = [...query.keys.map(({ column }) => column), ...query.aggregates.flatMap(({ columns }) => columns)];
  const defined = ['value', ...query.lets.map(({ name }) => name)];
  return columns.every((name) => positionOf(name) >= 0 || defined.includes(name));
}

/** The reason that is given for text without a digit, which no flag reads as a number. */
const STILL_BAD = /^column "[^"]*": "[^"]*" is not a number[^;]*; --null /;

const reasonsIn = (rejects: Buffer): string[] =>
  rejects
    .toString()
    .split('\n')
    .slice(0, -1)
    .map((line) => JSON.parse(line).reason);

const reader = new StateReader();

const CORRECTIONS: readonly Correction[] = [
  // A cell in an expression is read by its use, and arithmetic is exact.
  { since: 2, changesJob: ({ query }) => hasExpression(query) },
  // Zone abbreviations and offsets in brackets. A bucket that is a number is a bin.
  { since: 2, changesJob: ({ query }) => query.keys.some(({ bucket = '1' }) => Number.isNaN(Number(bucket))) },
  // The spread of values that differ only past a double's digits.
  { since: 2, changesJob: (job) => uses(job, 'var', 'stddev', 'var-pop', 'stddev-pop', 'cov', 'corr') },
  // Times order as instants, and under --date-format a number may be one.
  {
    since: 2,
    changesReport: ({ orderedSamples }, { valueFormat }) =>
      orderedSamples.some(({ sort }) => sort !== 'type number' || valueFormat.dateFormat !== undefined),
  },
  // More rows are read, such as `(4.50)` and NaN in JSON. Without rejects, only the first bad row's reason is kept.
  {
    since: 2,
    changesReport: ({ badRows }, job) =>
      badRows !== undefined &&
      (!STILL_BAD.test(badRows.text) || (badRows.count > 1 && job.badRows.rejects === undefined)),
    changesFrame: ({ type, payload }) =>
      type === FRAME.rejects && !reasonsIn(payload).every((reason) => STILL_BAD.test(reason)),
  },
  // A log is not taken for CSV in silence: it is read as a log or as plain lines, or it gets a note.
  { since: 3, changesReport: (_, job) => mayHaveReadLog(job) },
  // Printed tables, W3C logs, fences, wrapping objects and partition folders are read. --ragged fills in whole columns.
  {
    since: 3,
    changesReport: (_, { read }) => read.ragged === true,
    changesFile: (path) => /=.*\//.test(resolve(path)) || !startsPlainly(path),
  },
  // Where a file lacks such a field, it is the built-in column.
  {
    since: 3,
    changesReport: ({ missedFields, foundFields }) =>
      RECORD_COLUMNS.some((name) => missedFields.has(name) || foundFields.has(name)),
  },
  // JSON compares by value. Distinct values lie among the states as their text, but a sketch keeps only hashes.
  {
    since: 2,
    changesJob: (job) => uses(job, 'approx-distinct'),
    changesFrame: ({ type, payload }, job) =>
      type === FRAME.groups &&
      (readSavedKeys(reader.open(payload)).kinds.includes(JSON_TEXT) ||
        (uses(job, 'count-distinct', 'mode', 'collect-set') &&
          ['{"', '\\u', '\\/'].some((mark) => payload.includes(mark)))),
  },
];

/** What to add to a job's identity. Its outdated entries then have other names, and all threads share their files. */
export function correctionsOfJob(job: Job): number[] {
  return [...new Set(CORRECTIONS.filter(({ changesJob }) => changesJob?.(job)).map(({ since }) => since))];
}

/** What an entry stands for: the job, and the paths of its inputs. */
export interface Subject {
  job: Job;
  paths: readonly string[];
}

/** Whether this frame of an entry shows that its files must be read again. */
export function isOutdated(frame: Frame, { semantics = 1, report }: Header, { job, paths }: Subject): boolean {
  if (semantics > SEMANTICS) return true;
  return CORRECTIONS.some(({ since, changesReport, changesFrame, changesFile }) => {
    if (semantics >= since) return false;
    if (frame.type !== FRAME.header) return changesFrame?.(frame, job);
    return changesReport?.(report, job) || paths.some((path) => changesFile?.(path));
  });
}
