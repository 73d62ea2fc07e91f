import { type BigIntStats, readFileSync, readSync, statSync, utimesSync } from 'node:fs';
import { basename } from 'node:path';
import { errorCode, fileError } from '../../common/errors';
import { createSha256 } from '../../common/node-sha256';
import { withForwardSlashes } from '../path-text';
import { withFile } from './disk';
import { isPartitionManifestName } from './target';

/** What one run published. It holds no time or host, so the same shards give the same manifest. */
export interface Manifest {
  /** 0 for the one file of `--no-shards`. */
  shards: number;
  /** The names of partitions are paths below the manifest's folder. */
  files: { name: string; bytes: number; sha256: string }[];
  /** Only partitions have this: the files of earlier runs that have yet to be removed. */
  stale?: string[];
}

const FORMAT = 'kvagg-manifest';
/** A plain set keeps the first version, so that older releases can read it. */
const [SHARDS_VERSION, PARTITIONS_VERSION] = [1, 2];
const READ_BYTES = 256 * 1024;
const MICROSECONDS = 1_000_000;

export function formatManifest({ shards, files, stale }: Manifest): string {
  const lines = files.map(({ name, bytes, sha256 }) => JSON.stringify({ name, bytes, sha256 }));
  const head = { format: FORMAT, version: stale ? PARTITIONS_VERSION : SHARDS_VERSION, shards, stale };
  return `${JSON.stringify(head).slice(0, -1)},"files":[\n${lines.join(',\n')}\n]}\n`;
}

/** Every file that a manifest of partitions answers for. */
export const listedNames = (manifest: Manifest | null | undefined): string[] =>
  manifest ? [...manifest.files.map(({ name }) => name), ...(manifest.stale ?? [])] : [];

/** What a manifest lists may be removed, so it must not lead out of its folder. */
const staysBelow = (name: string): boolean =>
  withForwardSlashes(name)
    .split('/')
    .every((part) => !['', '.', '..'].includes(part));

/** Gives undefined where there is no manifest, and null for one that cannot be understood. */
export function readManifest(path: string): Manifest | null | undefined {
  let text: string;
  try {
    text = readFileSync(path, 'utf8');
  } catch (error) {
    if (errorCode(error) === 'ENOENT' || errorCode(error) === 'ENAMETOOLONG') return undefined;
    throw fileError('read the manifest', path, error);
  }
  try {
    const { format, version, shards, files, stale } = JSON.parse(text);
    const isPartitioned = isPartitionManifestName(basename(path));
    const isValid =
      format === FORMAT &&
      (isPartitioned
        ? version === PARTITIONS_VERSION &&
          Array.isArray(stale) &&
          listedNames({ shards, files, stale }).every(staysBelow)
        : version === SHARDS_VERSION && files.length === Math.max(shards, 1)) &&
      files.every((file: Manifest['files'][0]) => Number.isInteger(file.bytes) && typeof file.sha256 === 'string');
    return isValid ? { shards, files, ...(isPartitioned && { stale }) } : null;
  } catch {
    return null;
  }
}

let readBuffer: Buffer | undefined;

export function digestFile(path: string): string {
  readBuffer ??= Buffer.allocUnsafe(READ_BYTES);
  const buffer = readBuffer;
  const digest = createSha256();
  try {
    withFile(path, 'r', (file) => {
      for (let length = readSync(file, buffer); length > 0; length = readSync(file, buffer))
        digest.update(buffer.subarray(0, length));
    });
  } catch (error) {
    throw fileError('read', path, error);
  }
  return digest.digest('hex');
}

// Hashing every shard on every read would undo `--cache`. So the publisher seals the manifest: it sets the
// microseconds of its modification time to a digest of the shards' inodes, sizes and times. While that still fits,
// nothing has touched them. After a copy or an edit, or on a file system with coarser times, readers hash instead.

function sealOf(shards: readonly BigIntStats[]): number {
  const identities = shards.map(({ ino, size, mtimeNs, ctimeNs }) => `${ino} ${size} ${mtimeNs} ${ctimeNs}`);
  // Never zero, which is what a coarse clock gives.
  return 1 + (createSha256().update(identities.join('\n')).digest().readUInt32LE() % (MICROSECONDS - 1));
}

export function seal(path: string, shardPaths: readonly string[]): void {
  const microseconds = sealOf(shardPaths.map((shard) => statSync(shard, { bigint: true })));
  // The half keeps the rounding of a double from reaching the microsecond below.
  const time = Math.floor(Date.now() / 1000) - 1 + (microseconds + 0.5) / MICROSECONDS;
  utimesSync(path, time, time);
}

export function isSealed(path: string, shards: readonly BigIntStats[]): boolean {
  const stats = statSync(path, { bigint: true, throwIfNoEntry: false });
  return stats !== undefined && Number(stats.mtimeNs / 1000n) % MICROSECONDS === sealOf(shards);
}
