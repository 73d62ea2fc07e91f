import { lstatSync, readdirSync } from 'node:fs';
import { dirname } from 'node:path';
import { dataError } from '../../common/errors';
import { printable } from '../../common/text';
import type { Compress } from '../codecs/registry';
import type { PartitionValues } from '../partition-names';
import { folderPart } from '../path-text';
import { StagedShard } from './staged-shard';
import type { OutputTarget } from './target';
import { fileCount, isShardOf, shardPath } from './target';

/** Which files a publication consists of, and which of an earlier one's it removes. */
export interface FileSet {
  /** The file that takes a part's bytes. */
  fileOf(part: FilePart): StagedShard;
  readonly files: readonly StagedShard[];
  /** Asked once all the files are known. */
  stalePaths(): string[];
}

export interface FilePart {
  /** The same object for all the shards of a partition. */
  partition?: PartitionValues;
  shard: number;
}

export const TOTAL_BUFFER_BYTES = 40 * 1024 * 1024;
export const LARGEST_BLOCK_BYTES = 1024 * 1024;

/** Finds before any work is done what would otherwise stop the renames half way. */
export function refuseFoldersInTheWay(target: OutputTarget): void {
  for (let index = 0; index < target.shards; index++) {
    const path = shardPath(target, index);
    if (lstatSync(path, { throwIfNoEntry: false })?.isDirectory()) {
      throw dataError(`cannot write ${printable(path)}: it is a folder`);
    }
  }
}

export function shardSet(target: OutputTarget, stagingFolder: string, compress: Compress): FileSet {
  const length = fileCount(target);
  const blockBytes = Math.min(LARGEST_BLOCK_BYTES, Math.floor(TOTAL_BUFFER_BYTES / length));
  const files = Array.from(
    { length },
    (_, index) => new StagedShard(shardPath(target, index), `${stagingFolder}/${index}`, blockBytes, compress),
  );
  return {
    files,
    fileOf: ({ shard }) => files[shard],
    stalePaths() {
      const current = new Set(files.map(({ path }) => path));
      return readdirSync(dirname(target.prefix), { withFileTypes: true })
        .filter((entry) => !entry.isDirectory())
        .map((entry) => folderPart(target.prefix) + entry.name)
        .filter((path) => isShardOf(target, path) && !current.has(path));
    },
  };
}
