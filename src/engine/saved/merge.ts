import { dataError, KvaggError, usageError } from '../../common/errors';
import { extendReport } from '../../common/report';
import { printable } from '../../common/text';
import type { InputFile } from '../../io/files/paths';
import { damaged, FRAME, type Frame, readFrames } from '../../io/frames';
import { nameOf } from '../../io/read/sources';
import { expandSetsLike } from '../../ops/column-sets';
import { Plan } from '../../ops/plan';
import type { Query } from '../../ops/query';
import { hasQuery, type Job } from '../job';
import { withSpiller } from '../memory/group-spiller';
import { type Run, type RunScope, startRun } from '../run';
import { emptyScanResult } from '../scan/scan-result';
import { type Header, parseHeader } from './header';
import { hasExpression, identityOf, savedQuery } from './identity';
import { loadGroups } from './load';
import { type GroupedInput, lastingPart } from './save';
import { SavedSets } from './sets';

/** The saved query, with whatever the flags of the merge add to it. */
function mergedJob(job: Job, header: Header, name: string): Job {
  const saved = header.query;
  const { numbers = header.spelling?.numbers, units = header.spelling?.units } = job.valueFormat;
  const valueFormat = {
    ...job.valueFormat,
    numbers,
    units,
    dateFormat: job.valueFormat.dateFormat ?? header.spelling?.dateFormat,
  };
  try {
    new Plan(saved, valueFormat, 0);
  } catch (error) {
    throw error instanceof KvaggError ? damaged(name, `not usable: ${error.message}`) : error;
  }
  const { pivot = saved.pivot, totals, subtotals = saved.subtotals, pairs } = job.query;
  return {
    ...job,
    valueFormat,
    query: { ...saved, pivot, totals: totals || saved.totals, subtotals, pairs: hasQuery(job) ? pairs : saved.pairs },
  };
}

/** Whether totals must be made while merging, since the state lacks them. */
function lacksTotals(plan: Plan, saved: Query, name: string): boolean {
  const { query, followsOrder } = plan;
  if (saved.totals && !(query.totals && plan.keyNamed(saved.pivot) === plan.keyNamed(query.pivot))) {
    throw dataError(`${printable(name)} was saved with --totals, so the merge needs --totals and the same --pivot`);
  }
  if (saved.totals && !saved.subtotals !== !query.subtotals)
    throw dataError(
      `${printable(name)} was saved with ${saved.subtotals ? '--subtotals, so the merge needs it too' : '--totals; for --subtotals, save it with that flag or with neither'}`,
    );
  if (saved.totals || !query.totals) return false;
  if (followsOrder)
    throw usageError(
      `these aggregates depend on the order of the rows, so ${printable(name)} must be saved with ${query.subtotals ? '--subtotals' : '--totals'} too`,
    );
  return true;
}

type NamedFrame = Frame & { name: string };

async function* framesOf(
  { environment }: RunScope,
  inputs: readonly InputFile[],
): AsyncGenerator<NamedFrame, undefined> {
  for (const input of inputs)
    for await (const frame of readFrames(input, environment.standardInput)) yield { ...frame, name: nameOf(input) };
}

/** Reads saved states in the place of records. The first of them says what the job is, unless the flags do. */
export async function mergeSavedStates(
  scope: RunScope,
  job: Job,
  inputs: InputFile[],
): Promise<{ run: Run; groups: GroupedInput }> {
  const given = hasQuery(job) ? savedQuery(job.query) : undefined;
  const frames = framesOf(scope, inputs);
  scope.lifetime.onClose(async () => void (await frames.return(undefined)));
  const { value: first } = await frames.next();
  if (!first) {
    if (given) return { run: await startRun(scope, job, inputs), groups: emptyScanResult() };
    throw usageError('there is no saved state to say what the job is; give its flags to get an empty result');
  }

  const firstHeader = parseHeader(first.payload, first.name);
  const { query } = firstHeader;
  const identity = identityOf(given ? expandSetsLike(given, query) : query);
  const source = given ? 'the flags describe' : `${printable(first.name)} is`;
  const checkSameJob = (saved: Query, name: string): void => {
    if (identityOf(saved) !== identity)
      throw dataError(`${printable(name)} is the saved state of another job than ${source}`);
  };
  checkSameJob(query, first.name);
  const run = await startRun(scope, mergedJob(job, firstHeader, first.name), inputs);
  const { thread } = run;

  let outdated: string | undefined;
  const groups = await withSpiller(thread, 0, async (spiller) => {
    const whole = emptyScanResult();
    const sets = new SavedSets();
    let base = 0;
    let addsTotals = false;
    for (let frame: NamedFrame | undefined = first; frame; frame = (await frames.next()).value) {
      const { type, payload, name } = frame;
      if (type === FRAME.header) {
        const header = parseHeader(payload, name);
        checkSameJob(header.query, name);
        if (header.semantics === undefined && hasExpression(header.query)) outdated ??= name;
        addsTotals = lacksTotals(thread.plan, header.query, name);
        const place = sets.place(header, name);
        base = place.base;
        if (place.isFirst) extendReport(whole.report, { ...lastingPart(header.report), bytes: 0 });
        // State without `semantics` lists no fields, and was saved only if its records had them all.
        if (header.semantics === undefined && header.report.rows > 0) whole.report.hasEveryField = true;
      }
      if (type === FRAME.groups) loadGroups(spiller, frame, name, base, addsTotals);
      whole.report.bytes += payload.length;
      thread.countBytesRead(payload.length);
      await thread.yieldToEventLoop();
    }
    return { ...whole, pieces: spiller.finish(), rankLimit: sets.rankLimit, slice: sets.coverage(job.allowIncomplete) };
  });
  if (outdated !== undefined)
    scope.environment.note(
      `${printable(outdated)} was saved by an earlier kvagg, so its expressions were computed by the old rules; to correct that, save it again from the input`,
    );
  return { run, groups };
}
