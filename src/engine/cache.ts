import { CacheFolder } from '../io/cache-folder';
import type { InputFile } from '../io/input/paths';
import { isPastMaxBad } from './bad-rows';
import { cutIntoChunks } from './chunks';
import type { Job } from './job';
import { savedQuery } from './partial/header';
import { readingIdentity } from './partial/reuse';
import { readStretchFiles, writeStretchFile } from './partial/stretch-file';
import { checkResultFlags } from './results';
import type { Run } from './run';
import { grouped } from './scan';
import { joinStretches, scanOnAllThreads } from './schedule';
import { emptyStretch, extend, type Stretch } from './stretch';

/** Reads the files on all threads, and gives a function that hands over each one's stretch in turn. */
async function scanEach(run: Run, inputs: InputFile[]): Promise<() => Promise<{ stretch: Stretch; isWhole: boolean }>> {
  const { session, pool } = run;
  const work = cutIntoChunks(inputs, session.job.resources.splitBytes);
  const stretches = await grouped(scanOnAllThreads(session, pool, work, { from: 0, to: work.chunks.length }, true));
  let to = 0;
  return async () => {
    const from = to++;
    while (work.chunks[to]?.start > 0) to++;
    const stretch = await grouped(joinStretches(session, work, stretches, { from, to }));
    return { stretch, isWhole: !stretch.failure && stretch.end.chunk === to };
  };
}

/** Reads only the files that the cache has no entry for, and gives what reading them all would. */
export async function readThroughCache(run: Run, job: Job, path: string, inputs: InputFile[]): Promise<Stretch> {
  const query = savedQuery(job.query);
  const folder = new CacheFolder(path, readingIdentity(job, query));
  const lock = await folder.lock();
  run.onEnd(() => lock.release());

  const stored = folder.list();
  const entries = inputs.map((input) => (input.size < 0 ? undefined : folder.entryFor(input.path)));
  const isStored = entries.map((entry) => entry !== undefined && stored.has(entry));
  const fresh = inputs.filter((_, i) => !isStored[i]);
  const session = await run.start(job, fresh);
  await checkResultFlags(session);
  await session.inputReader();
  const nextFresh = await scanEach(run, fresh);

  const whole = emptyStretch({ chunk: 0, offset: 0 });
  const goesOn = (): boolean => !whole.failure && !isPastMaxBad(whole.report, job);
  for (let i = 0; i < inputs.length && goesOn(); i++) {
    let end = i;
    while (isStored[end]) end++;
    if (end > i) {
      const { stretch, files } = await readStretchFiles(session, entries.slice(i, end) as string[]);
      extend(whole, stretch);
      run.stats.cachedFiles += files;
      i += files;
      if (i === inputs.length || !goesOn()) break;
    }
    // An entry that is stored and was not read is damaged.
    const next = isStored[i] ? await scanEach(run, [inputs[i]]) : nextFresh;
    const { stretch, isWhole } = await next();
    const entry = entries[i];
    if (isWhole && entry !== undefined && entry === folder.entryFor(inputs[i].path))
      await writeStretchFile(run, entry, stretch, query);
    extend(whole, stretch);
  }
  for (const entry of entries) if (entry !== undefined) stored.delete(entry);
  if (!whole.failure) folder.remove(stored);
  return whole;
}
