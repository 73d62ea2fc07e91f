import { KvaggError } from '../common/errors';
import { describePlace } from '../common/notes';
import type { RecordBatch } from '../common/records';
import { badRowsIn } from '../common/report';
import { confirmSetsUnchanged, type InputFile } from '../io/files/paths';
import { noteOnPercentiles } from '../ops/aggregators/ranks';
import { mayStream } from '../ops/query';
import { inputsOf } from './find-inputs';
import type { Job } from './job';
import type { RejectsFile } from './output/rejects';
import { type Run, type RunScope, startRun } from './run';
import type { GroupedInput } from './saved/save';
import { adviseOnFiles } from './scan/advice';
import { maxBadError } from './scan/bad-rows';
import { cutForThreads } from './scan/chunks';
import { checkReport, mixedColumns, noRecordError, noStateError } from './scan/faults';
import { ESCAPE_ADVICE, ESCAPED_QUOTES, giveNotes } from './scan/notes';
import { Scan, type TakesChunk } from './scan/scan';
import { errorOf, type ScanResult } from './scan/scan-result';
import { scanRange } from './scan/schedule';

/** A job that groups has read all its input by now. One that only maps records to values reads as they are asked for. */
export type Reading = { run: Run; groups: GroupedInput } | { run: Run; values: AsyncIterable<RecordBatch> };

type Conclude = (run: Run, whole: ScanResult) => Promise<void>;

/** Reads a job's input, from wherever it comes. */
export async function readInput(scope: RunScope, job: Job, rejectsFile?: RejectsFile): Promise<Reading> {
  const inputs = inputsOf(job, scope.environment.note);
  const conclude: Conclude = (run, whole) => concludeReading(run, inputs, whole, rejectsFile);

  if (job.merge) {
    const { run, groups } = await (await import('./saved/merge')).mergeSavedStates(scope, job, inputs);
    await conclude(run, groups);
    return { run, groups };
  }
  if (job.cache === undefined && job.runner === 'local') return scanHere(scope, job, inputs, conclude);
  const { run, groups } =
    job.cache === undefined
      ? await (await import('./slurm/runner')).readOnCluster(scope, job, inputs)
      : await (await import('./cache/read-through')).readThroughCache(scope, job, job.cache, inputs);
  const again = await readAgainIfMisread(scope, job, inputs, groups, conclude);
  if (again) return again;
  await conclude(run, groups);
  const isWithoutPairs = mayStream(job.query) && !groups.report.mapper?.hasPairs && !job.partial;
  return isWithoutPairs ? { run, values: (async function* () {})() } : { run, groups };
}

async function scanHere(scope: RunScope, job: Job, inputs: InputFile[], conclude: Conclude): Promise<Reading> {
  const run = await startRun(scope, job, inputs);
  const work = cutForThreads(inputs, run.pool !== undefined, job.resources.splitBytes);
  const scan = await Scan.from(run.thread, work, { chunk: 0 });
  scope.lifetime.onClose(() => scan.close());
  const takesAll = (chunk: number): boolean => chunk < work.chunks.length;

  if (mayStream(job.query)) {
    // With no key and no aggregator, the mapper's first result decides: pairs are grouped, and all else streams.
    const first = await scan.peek(takesAll);
    if (job.query.recordColumns || !scan.result.report.mapper?.startsWithPair) {
      if (!job.partial) return { run, values: streamValues(run, scan, takesAll, conclude) };
      if (first) throw noStateError('there is no state to save');
    }
  }
  const groups = await scanRange(run.thread, run.pool, work, { from: 0, to: work.chunks.length, begun: scan });
  const again = await readAgainIfMisread(scope, job, inputs, groups, conclude);
  if (again) return again;
  await conclude(run, groups);
  return { run, groups };
}

/** What shows only late in a file may call for another reading of the files. */
async function readAgainIfMisread(
  scope: RunScope,
  job: Job,
  inputs: InputFile[],
  { report, failure }: ScanResult,
  conclude: Conclude,
): Promise<Reading | undefined> {
  if (job.runner !== 'local' || inputs.some(({ size }) => size < 0)) return undefined;
  const readWith = (read: Job['read']) => scanHere(scope, { ...job, read: { ...job.read, ...read } }, inputs, conclude);
  // A field such as `file` takes the place of the built-in column.
  const ownColumns = mixedColumns(report);
  if (ownColumns.length > 0) return readWith({ ownColumns });
  const { escape: escaping, quote, backslash } = job.read;
  if (!failure?.place || !failure.message.includes('--escape') || (escaping ?? quote) !== undefined || backslash)
    return undefined;
  const reading = await readWith({ escape: '\\' }).catch((error) => {
    if (error instanceof KvaggError && error.message.includes('--escape')) return undefined;
    throw error;
  });
  if (reading) scope.environment.note(`${describePlace(failure.place)}: ${ESCAPED_QUOTES}; ${ESCAPE_ADVICE}`, 'doubt');
  return reading;
}

/** A limit may end the reading early. What was read until then is judged as the whole would be. */
async function* streamValues(run: Run, scan: Scan, takes: TakesChunk, conclude: Conclude): AsyncIterable<RecordBatch> {
  const { plan } = run.thread;
  const mayStopEarly = plan.query.recordColumns !== undefined && run.job.shaping.limit !== undefined;
  let isStopped = true;
  try {
    for (let batch = await scan.next(takes); batch; batch = await scan.next(takes)) yield plan.valuesOf(batch);
    // A bad row past the limit is no fault, wherever its batch began.
    const before = mayStopEarly && scan.rowsBeforeBadRow();
    if (before) yield plan.valuesOf(before);
    isStopped = false;
  } finally {
    if (!isStopped) await conclude(run, scan.result);
    else if (mayStopEarly) await conclude(run, { ...scan.result, failure: undefined });
  }
}

/** Judges the whole input once it is read: throws its first fault, or else writes the rejects and gives the notes. */
async function concludeReading(
  run: Run,
  inputs: InputFile[],
  whole: ScanResult,
  rejectsFile?: RejectsFile,
): Promise<void> {
  const { report, failure } = whole;
  const tooManyBad = maxBadError(report, run.job, !failure);
  if (!tooManyBad) {
    if (failure) throw errorOf(adviseOnFiles(failure, run.job, inputs.length));
    checkReport(report, run.job);
    confirmSetsUnchanged(inputs);
  }
  await rejectsFile?.write(run, whole.rejects);
  if (tooManyBad) {
    // The one failure that publishes them, since they are what shows why.
    rejectsFile?.publish();
    throw tooManyBad;
  }
  if (run.job.shaping.assertions && report.rows === badRowsIn(report)) throw noRecordError();
  if (!run.job.merge) giveNotes(report, inputs.length, run.environment.note);
  // Saved state does not say how many files it covers.
  else if (run.job.strict) giveNotes(report, Infinity, run.environment.note);
  const onPercentiles = noteOnPercentiles(run.job.query.aggregates);
  if (onPercentiles) run.environment.note(onPercentiles);
  const { bytes, rows, formats = [] } = report;
  Object.assign(run.stats, { files: inputs.length, bytes, rows, badRows: badRowsIn(report), formats });
}
