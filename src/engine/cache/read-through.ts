import type { InputFile } from '../../io/files/paths';
import type { Job } from '../job';
import { withSpiller } from '../memory/group-spiller';
import { type Run, type RunScope, startRun } from '../run';
import { readingIdentity, savedQuery } from '../saved/identity';
import { isPastMaxBad } from '../scan/bad-rows';
import { noStateError, showsValues } from '../scan/faults';
import { emptyScanResult, extend, type ScanResult } from '../scan/scan-result';
import { scanEachFile } from '../scan/schedule';
import { dependenciesOf } from './dependencies';
import { loadEntry, saveEntry } from './entry';
import { CacheFolder } from './folder';

/** Reads only the files that the cache has no entry for, and gives what reading them all would. */
export async function readThroughCache(
  scope: RunScope,
  job: Job,
  path: string,
  inputs: InputFile[],
): Promise<{ run: Run; groups: ScanResult }> {
  const query = savedQuery(job.query);
  const { identity, bypassReason, recheckMapper } = await dependenciesOf(scope, job);
  const folder = new CacheFolder(path, [...readingIdentity(job, query), ...identity]);
  const lock = await folder.lock();
  scope.lifetime.onEnd(() => lock.release());
  folder.survey();

  const names = inputs.map((input) => (bypassReason() ? undefined : folder.nameFor(input)));
  const fresh = new Set(inputs.filter((_, i) => !folder.has(names[i])));
  const run = await startRun(scope, job, [...fresh]);
  const { thread, pool } = run;
  // A mapper that does not load is an error even when every file is cached.
  await thread.inputReader();
  const nextFresh = await scanEachFile(thread, pool, [...fresh]);
  recheckMapper();

  async function scanFile(input: InputFile, name: string | undefined): Promise<ScanResult> {
    const next = fresh.has(input) ? nextFresh : await scanEachFile(thread, pool, [input]);
    const { result, isWhole } = await next();
    if (isWhole && !bypassReason() && name !== undefined && name === folder.nameFor(input))
      await saveEntry(run, folder.pathOf(name), result, query);
    return result;
  }

  const whole = emptyScanResult();
  for (let i = 0; i < inputs.length && !whole.failure && !isPastMaxBad(whole.report, job); ) {
    if (folder.has(names[i])) {
      const { result, count } = await loadEntries(run, folder, names.slice(i));
      i += count;
      run.stats.cachedFiles += count;
      extend(whole, result);
    } else extend(whole, await scanFile(inputs[i], names[i++]));
    if (showsValues(whole.report, job) && whole.pieces.length > 0) throw noStateError('there is no state to save');
  }
  if (!whole.failure) folder.keepOnly(new Set(names));
  if (bypassReason()) run.environment.note(`bypassed the cache, because ${bypassReason()}`);
  return { run, groups: whole };
}

/** Takes inputs from the cache for as long as it has them. A damaged entry goes, so its file is read. */
function loadEntries(
  { thread }: Run,
  folder: CacheFolder,
  names: readonly (string | undefined)[],
): Promise<{ result: ScanResult; count: number }> {
  return withSpiller(thread, 0, async (spiller) => {
    const result = emptyScanResult();
    let count = 0;
    for (let name = names[0]; folder.has(name); name = names[count]) {
      if (await loadEntry(folder.pathOf(name), result, spiller)) count++;
      else folder.remove(name);
      await thread.yieldToEventLoop();
    }
    return { result: { ...result, pieces: spiller.finish() }, count };
  });
}
