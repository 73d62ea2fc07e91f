import { CacheFolder } from '../io/cache-folder';
import type { InputFile } from '../io/input/paths';
import { isPastMaxBad } from './bad-rows';
import { cutIntoChunks } from './chunks';
import type { Job } from './job';
import { savedQuery } from './partial/header';
import { readingIdentity } from './partial/reuse';
import { isIntact, readStretchFiles, writeStretchFile } from './partial/stretch-file';
import { checkResultFlags } from './results';
import type { Run } from './run';
import { grouped } from './scan';
import { joinStretches, scanOnAllThreads } from './schedule';
import { emptyStretch, extend, type Stretch } from './stretch';

/** Reads only the files that the cache has no entry for, and gives what reading them all would. */
export async function readThroughCache(run: Run, job: Job, path: string, inputs: InputFile[]): Promise<Stretch> {
  const query = savedQuery(job.query);
  const folder = new CacheFolder(path, readingIdentity(job));
  const lock = await folder.lock();
  run.onEnd(() => lock.release());

  const entries = inputs.map((input) => (input.size < 0 ? undefined : folder.entryFor(input.path)));
  const isCached: boolean[] = [];
  for (const entry of entries) isCached.push(entry !== undefined && (await isIntact(entry)));
  const work = cutIntoChunks(
    inputs.filter((_, i) => !isCached[i]),
    job.resources.splitBytes,
  );
  run.stats.cachedFiles = inputs.length - work.inputs.length;

  const session = await run.start(job, work.inputs);
  await checkResultFlags(session);
  await session.inputReader();
  const stretches = await grouped(scanOnAllThreads(session, run.pool, work, { from: 0, to: work.chunks.length }, true));
  const whole = emptyStretch({ chunk: 0, offset: 0 });
  for (let i = 0, from = 0; i < inputs.length && !whole.failure && !isPastMaxBad(whole.report, job); ) {
    if (isCached[i]) {
      const first = i;
      while (isCached[i]) i++;
      const cached = await readStretchFiles(session, entries.slice(first, i) as string[]);
      extend(whole, { ...cached, report: { ...cached.report, bytes: 0 } });
      continue;
    }
    let to = from + 1;
    while (work.chunks[to]?.start > 0) to++;
    const stretch = await grouped(joinStretches(session, work, stretches, { from, to }));
    const entry = entries[i];
    const isWhole = !stretch.failure && stretch.end.chunk === to;
    if (isWhole && entry !== undefined && entry === folder.entryFor(inputs[i].path))
      await writeStretchFile(run, entry, stretch, query);
    extend(whole, stretch);
    from = to;
    i++;
  }
  if (!whole.failure) folder.keepOnly(entries);
  return whole;
}
