import { dirname, join, resolve } from 'node:path';
import { printable } from '../../common/text';
import { folderPart } from '../path-text';
import { readManifest } from '../publish/manifest';
import { isPartitionManifestName } from '../publish/target';
import { changedError } from './file-version';
import type { FoundFile } from './listing';
import { readFolder, statIfPresent } from './look-up';
import { checkContents, damagedManifestError, incompleteError, mismatchError } from './shard-sets';
import { upToJobFolder } from './unfinished-output';

/** Those beside the top of each run of folders such as `region=EU`. */
function manifestsAbove(files: readonly FoundFile[]): string[] {
  const folders = new Set(files.map(({ path }) => dirname(path)));
  const above = new Set([...folders].flatMap((folder) => upToJobFolder(folder).slice(1).slice(-1)));
  return [...above].flatMap((folder) =>
    namesIfListable(folder)
      .filter(isPartitionManifestName)
      .map((name) => join(folder, name)),
  );
}

/** Nobody asked for this folder to be read. */
function namesIfListable(folder: string): string[] {
  try {
    return readFolder(folder);
  } catch {
    return [];
  }
}

/**
 * Refuses the files of `--partition-by` unless they are of one run, and gives them. `listed` are the manifests of the
 * folders that are read whole. One partition can also be read alone, whatever became of the others.
 */
export function checkPartitionSets(files: readonly FoundFile[], listed: ReadonlySet<string>): Set<FoundFile> {
  const members = new Set<FoundFile>();
  const manifests = new Map([...manifestsAbove(files), ...listed].map((path) => [resolve(path), path]));
  const byPath = new Map(manifests.size > 0 ? files.map((file) => [resolve(file.path), file]) : []);
  for (const path of manifests.values()) {
    const manifest = readManifest(path);
    if (manifest === null) throw damagedManifestError(path);
    if (!manifest) throw changedError(path);
    const pathOf = (name: string): string => folderPart(path) + name;
    const stale = manifest.stale?.find((name) => byPath.has(resolve(pathOf(name))));
    if (stale !== undefined) throw mismatchError(pathOf(stale), path);
    const chosen = manifest.files.map(({ name }) => byPath.get(resolve(pathOf(name))));
    const folders = new Set(chosen.flatMap((file) => (file ? dirname(file.path) : [])));
    const stats = manifest.files.map(({ name }, i) => chosen[i]?.stats ?? statIfPresent(pathOf(name)));
    const isWanted = (name: string): boolean =>
      listed.has(path) ||
      folders.size > 1 ||
      [...folders].some((folder) => resolve(folder) === resolve(dirname(pathOf(name))));
    const missing = manifest.files.find(({ name }, i) => !stats[i] && isWanted(name));
    if (missing)
      throw incompleteError(`${printable(pathOf(missing.name))} is missing, though ${printable(path)} lists it`);
    checkContents(path, manifest, stats, chosen);
    for (const file of chosen) if (file) members.add(file);
  }
  return members;
}
