import { CacheFolder } from '../io/cache-folder';
import type { InputFile } from '../io/input/paths';
import { isPastMaxBad } from './bad-rows';
import { cutIntoChunks } from './chunks';
import type { Job } from './job';
import { savedQuery } from './partial/header';
import { readingIdentity } from './partial/reuse';
import { checkStretchFile, readStretchFiles, type StretchFile, writeStretchFile } from './partial/stretch-file';
import { checkResultFlags } from './results';
import type { Run } from './run';
import { grouped } from './scan';
import { joinStretches, scanOnAllThreads } from './schedule';
import { emptyStretch, extend, type Stretch } from './stretch';

const KEPT_ENTRY_BYTES = 1 << 23;

/** Reads only the files that the cache has no entry for, and gives what reading them all would. */
export async function readThroughCache(run: Run, job: Job, path: string, inputs: InputFile[]): Promise<Stretch> {
  const query = savedQuery(job.query);
  const folder = new CacheFolder(path, readingIdentity(job));
  const lock = await folder.lock();
  run.onEnd(() => lock.release());

  const entries = inputs.map((input) => (input.size < 0 ? undefined : folder.entryFor(input.path)));
  const cached: (StretchFile | undefined)[] = [];
  let room = KEPT_ENTRY_BYTES;
  for (const entry of entries) {
    cached.push(entry === undefined ? undefined : await checkStretchFile(entry, room));
    room -= cached.at(-1)?.keptBytes ?? 0;
  }
  const work = cutIntoChunks(
    inputs.filter((_, i) => !cached[i]),
    job.resources.splitBytes,
  );
  run.stats.cachedFiles = inputs.length - work.inputs.length;

  const session = await run.start(job, work.inputs);
  await checkResultFlags(session);
  await session.inputReader();
  const stretches = await grouped(scanOnAllThreads(session, run.pool, work, { from: 0, to: work.chunks.length }, true));
  const whole = emptyStretch({ chunk: 0, offset: 0 });
  for (let i = 0, from = 0; i < inputs.length && !whole.failure && !isPastMaxBad(whole.report, job); ) {
    if (cached[i]) {
      const first = i;
      while (cached[i]) i++;
      const known = await readStretchFiles(session, cached.slice(first, i) as StretchFile[]);
      extend(whole, { ...known, report: { ...known.report, bytes: 0 } });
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
