import type { BigIntStats } from 'node:fs';
import { dataError, type KvaggError } from '../../common/errors';
import { printable } from '../../common/text';
import type { Manifest } from '../publish/manifest';
import { digestFile, isSealed, readManifest } from '../publish/manifest';
import { manifestPath, type OutputTarget, parseShardPath, shardPath } from '../publish/target';
import type { FoundFile } from './listing';
import { statIfPresent } from './look-up';

// A smaller set is always checked byte for byte: it costs little, and relies on no clock.
const MIN_BYTES_TO_TRUST_SEAL = 4 * 1024 * 1024;

interface ChosenSet {
  target: OutputTarget;
  chosen: Map<number, FoundFile>;
}

export const incompleteError = (problem: string): KvaggError =>
  dataError(`${problem}; use --allow-incomplete to read what is there, for an answer that lacks the rest`);

/** Such shards may overlap as well as leave gaps. */
const mixedError = (problem: string, remedy: string): KvaggError =>
  dataError(`${problem}; ${remedy}, as --allow-incomplete could count rows twice or miss them`);

export const damagedManifestError = (path: string): KvaggError =>
  mixedError(`the manifest ${printable(path)} is damaged, or from a newer kvagg`, 'write the set again');

export const mismatchError = (file: string, manifest: string): KvaggError =>
  mixedError(
    `${printable(file)} does not match the manifest ${printable(manifest)}: the set holds shards of two runs, was edited, or is not yet fully published`,
    'write the set again',
  );

/** Refuses shards unless their set is whole on disk and from one run. Says whether every set was chosen in full. */
export function checkShardSets(files: readonly FoundFile[]): boolean {
  const sets = new Map<string, ChosenSet>();
  for (const file of files) {
    const shard = file.stats.isFile() && parseShardPath(file.path);
    if (!shard) continue;
    const key = `${shard.target.prefix}\0${shard.target.suffix}`;
    const set = sets.get(key) ?? { target: shard.target, chosen: new Map() };
    sets.set(key, set);
    if (set.target.shards !== shard.target.shards) {
      const [other] = set.chosen.values();
      throw mixedError(
        `${printable(other.path)} and ${printable(file.path)} are shards of two runs`,
        'name those of one run',
      );
    }
    set.chosen.set(shard.index, file);
  }
  for (const set of sets.values()) checkSet(set);
  return [...sets.values()].every(({ target, chosen }) => chosen.size >= target.shards);
}

function checkSet({ target, chosen }: ChosenSet): void {
  const statShard = (index: number) => chosen.get(index)?.stats ?? statIfPresent(shardPath(target, index));
  const path = manifestPath(target);
  const manifest = readManifest(path);
  if (manifest === null) throw damagedManifestError(path);
  // Some other tools count their shards from 1.
  const first = !manifest && statShard(target.shards) && !statShard(0) ? 1 : 0;
  const stats = Array.from({ length: target.shards }, (_, i) => statShard(first + i));
  const missing = stats.flatMap((found, i) => (found ? [] : [first + i]));
  if (missing.length > 0) {
    const more = missing.length > 1 ? `, as are ${missing.length - 1} more of its set` : '';
    throw incompleteError(`the shard ${printable(shardPath(target, missing[0]))} is missing${more}`);
  }
  if (!manifest) return;

  const mismatch = (index: number) => mismatchError(shardPath(target, index), path);
  if (manifest.shards !== target.shards) throw mismatch([...chosen.keys()][0]);
  if (chosen.has(target.shards)) throw mismatch(target.shards);
  const resized = manifest.files.findIndex(({ bytes }, i) => bytes !== Number(stats[i]?.size));
  if (resized >= 0) throw mismatch(resized);
  checkContents(
    path,
    manifest,
    stats,
    stats.map((_, index) => chosen.get(index)),
  );
}

/** Compares the chosen files with the manifest at `path`. Both lists are in its order. */
export function checkContents(
  path: string,
  { files }: Manifest,
  stats: readonly (BigIntStats | undefined)[],
  chosen: readonly (FoundFile | undefined)[],
): void {
  const totalBytes = files.reduce((sum, { bytes }) => sum + bytes, 0);
  if (
    totalBytes >= MIN_BYTES_TO_TRUST_SEAL &&
    isSealed(
      path,
      stats.filter((each) => each !== undefined),
    )
  )
    return;
  for (const [index, file] of chosen.entries())
    if (file && digestFile(file.path) !== files[index].sha256) throw mismatchError(file.path, path);
}
