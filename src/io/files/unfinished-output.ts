// What Hadoop, Spark and Beam write before they commit it. It may be cut short, or repeat rows that were committed.
import { basename, dirname, join, resolve } from 'node:path';
import { counted, printable } from '../../common/text';
import { parseShardPath } from '../publish/target';
import { isHadoopPart, isUnfinishedCopy } from './hadoop-parts';
import type { FoundFile } from './listing';
import { readFolder, statIfPresent } from './look-up';
import { incompleteError } from './shard-sets';
import { committedParts, SINK_LOG } from './streaming-sink';

const HADOOP_WORK_FOLDER = '_temporary';
/** The others are Spark's when it overwrites partitions, and those of Beam's Python and Java SDKs. */
const IN_WORK_FOLDER = /^(?:.*?\/)??(?:_temporary|(?:\.spark-staging-|beam-temp-|\.temp-beam)[^/]*)(?=\/(?!\.\.\/))/s;

export const isWorkFolderName = (name: string): boolean => IN_WORK_FOLDER.test(`${name}/`);

/** The work folder that a path is or lies in, or the path itself if it is a copy in progress. */
export function unfinishedPartOf(path: string, isFolder: boolean): string | undefined {
  return IN_WORK_FOLDER.exec(isFolder ? `${path}/` : path)?.[0] ?? (isUnfinishedCopy(path) ? path : undefined);
}

/** The files to leave out. It refuses them, and what their job has committed so far, unless that job has finished. */
export function findUnfinished(
  files: readonly FoundFile[],
  { allowIncomplete, note }: { allowIncomplete: boolean; note(message: string): void },
): Set<FoundFile> {
  const unfinished = new Set<FoundFile>();
  const leftovers = new Set<string>();
  const holdsParts = new Map<string, boolean>();
  for (const file of files) {
    const { path, stats } = file;
    const leftover = unfinishedPartOf(path, stats.isDirectory());
    if (leftover) {
      unfinished.add(file);
      leftovers.add(join(leftover));
    } else if (stats.isFile()) {
      const folder = dirname(path);
      holdsParts.set(folder, holdsParts.get(folder) || isHadoopPart(path));
    }
  }
  for (const [folder, hasParts] of holdsParts)
    for (const path of leftoversBeside(folder, hasParts)) leftovers.add(path);

  for (const path of allowIncomplete ? [] : leftovers) {
    if (hasFinished(dirname(path))) continue;
    throw incompleteError(
      `${printable(dirname(path))} has ${printable(basename(path))} and no _SUCCESS, so its job has not finished`,
    );
  }
  for (const file of uncommittedAmong(files, holdsParts)) {
    unfinished.add(file);
    leftovers.add(file.path);
  }
  const [first, ...others] = leftovers;
  const more = others.length > 0 ? ` and ${counted(others.length, 'other')}` : '';
  if (first) note(`left out unfinished output: ${printable(first)}${more}`);
  return unfinished;
}

/** The parts that a streaming sink has written, and its log does not list. */
function uncommittedAmong(files: readonly FoundFile[], holdsParts: ReadonlyMap<string, boolean>): FoundFile[] {
  const byLog = new Map<string, Set<string>>();
  const byFolder = new Map<string, Set<string>>();
  for (const [folder, hasParts] of holdsParts) {
    const log =
      hasParts &&
      upToJobFolder(folder)
        .map((above) => join(above, SINK_LOG))
        .find(statIfPresent);
    if (!log) continue;
    const parts = byLog.get(log) ?? committedParts(log);
    byLog.set(log, parts);
    byFolder.set(folder, parts);
  }
  return files.filter(({ path }) => isHadoopPart(path) && byFolder.get(dirname(path))?.has(basename(path)) === false);
}

/** A folder, and those above it for as long as they are partitions such as `day=1`. The last is the job's own. */
export function upToJobFolder(folder: string): string[] {
  return /^[^=]+=/.test(basename(resolve(folder))) ? [folder, ...upToJobFolder(join(folder, '..'))] : [folder];
}

function leftoversBeside(folder: string, hasParts: boolean): string[] {
  // Anyone may call a folder _temporary. Beside other files than parts, it counts if it holds a job's first attempt.
  const workFolders = upToJobFolder(folder)
    .map((above) => join(above, HADOOP_WORK_FOLDER))
    .filter((path) => statIfPresent(hasParts ? path : join(path, '0')));
  const copies = hasParts ? readFolder(folder).filter((name) => isHadoopPart(name) && isUnfinishedCopy(name)) : [];
  const staging = (hasParts ? upToJobFolder(folder).slice(-1) : []).flatMap((job) =>
    readFolder(job)
      .filter((name) => name.startsWith('.') && isWorkFolderName(name))
      .map((name) => join(job, name)),
  );
  return [...workFolders, ...staging, ...copies.map((name) => join(folder, name))];
}

function hasFinished(folder: string): boolean {
  return upToJobFolder(folder).some((above) => statIfPresent(join(above, '_SUCCESS'))) || hasWholeShardSet(folder);
}

function hasWholeShardSet(folder: string): boolean {
  const counts = new Map<string, number>();
  return readFolder(folder).some((name) => {
    const shard = !isUnfinishedCopy(name) && parseShardPath(name);
    if (!shard) return false;
    const set = JSON.stringify(shard.target);
    counts.set(set, (counts.get(set) ?? 0) + 1);
    return counts.get(set) === shard.target.shards;
  });
}
