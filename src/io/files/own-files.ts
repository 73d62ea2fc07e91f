import { realpathSync } from 'node:fs';
import { usageError } from '../../common/errors';
import { printable } from '../../common/text';
import { convertingFolders, folderPart, withForwardSlashes } from '../path-text';
import { findDestination } from '../publish/destination';
import { listedNames, readManifest } from '../publish/manifest';
import { fileTarget, isShardOf, manifestPath, type OutputTarget, shardPath } from '../publish/target';
import type { FoundFile } from './listing';
import { statIfPresent } from './look-up';

/** Whether a file's real name can be spelt otherwise than the one that led to it, though that is no link. */
const CORRECTS_CASE = process.platform !== 'linux';

/**
 * Makes the test for whether the run itself writes a file. A shell expands `*.csv` into names, so a named file can be
 * the run's own too; but where it may be the user's data, about to be both ignored and replaced, the test throws.
 */
export function ownFileTest(output: OutputTarget | undefined, ownPaths: string[]): (file: FoundFile) => boolean {
  const others = ownPaths.map(realPath);
  const isPartition = output?.partitionBy && partitionTest(output);
  const target = output && !isPartition ? realTarget(output) : undefined;
  if (!output && others.length === 0) return () => false;

  const single = target && (CORRECTS_CASE ? realPath(shardPath(target, 0)) : shardPath(target, 0));
  const inRealFolder = convertingFolders(realPath);
  return ({ path, stats, isLink, isNamed }) => {
    if (!stats.isFile()) return false;
    const placed = inRealFolder(path);
    const real = isLink || CORRECTS_CASE ? realPath(path) : placed;
    if (isPartition?.(placed)) return true;
    if (target && (isShardOf(target, real) || isShardOf(target, placed))) return true;
    const isSingleOutput = target?.shards === 0 && real === single;
    if (!isNamed) return isSingleOutput || others.some((own) => real === own || real.startsWith(`${own}/`));
    if (isSingleOutput && readManifest(manifestPath(target))?.shards === 0) return true;
    if (!isSingleOutput && !others.includes(real)) return false;
    throw usageError(
      `${printable(path)} is an input, and this run would replace it; write to another name, or, if it is only an earlier result, quote the pattern that matched it`,
    );
  };
}

/** A live run publishes again and again, so the manifest is read whenever it has changed. */
function partitionTest(output: OutputTarget): (path: string) => boolean {
  const path = manifestPath(output);
  let version: bigint | undefined;
  let listed = new Set<string>();
  return (file) => {
    const changed = statIfPresent(path)?.ctimeNs;
    if (changed !== version)
      listed = new Set(
        listedNames(readManifest(path))
          .map((name) => folderPart(path) + name)
          .map(convertingFolders(realPath)),
      );
    version = changed;
    return listed.has(file);
  };
}

function realTarget(output: OutputTarget): OutputTarget | undefined {
  let target = output;
  if (output.shards === 0) {
    const destination = findDestination(shardPath(output, 0));
    if (destination.kind !== 'file') return undefined;
    target = fileTarget(output, destination.path);
  }
  return { ...target, prefix: convertingFolders(realPath)(target.prefix) };
}

function realPath(path: string): string {
  try {
    return withForwardSlashes(realpathSync.native(path));
  } catch {
    // What is not there yet is no input either.
    return withForwardSlashes(path);
  }
}
