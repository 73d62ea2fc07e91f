import { dirname } from 'node:path';
import { resultsError } from '../../common/errors';
import { type Compress, compressorFor } from '../codecs/registry';
import { BlockBuffer } from './block-buffer';
import { findDestination } from './destination';
import { makeFolders, removeIfEmpty, writing } from './disk';
import type { FilePart } from './file-set';
import { LARGEST_BLOCK_BYTES, refuseFoldersInTheWay, shardSet } from './file-set';
import { acquireLock } from './lock';
import { PartitionSet } from './partition-set';
import { StagedSet } from './staged-set';
import { openStream, type Stream } from './stream';
import { checkTarget, fileTarget, lockPath, type OutputTarget, shardPath } from './target';

/** An output being written. Only a stream has to be waited for; files that fail have already been aborted. */
export interface Publication {
  /** Present for a stream. */
  descriptor?: number;
  /** Takes a copy of the bytes. Under `--no-shards` the shard is 0. */
  write(part: FilePart, bytes: Uint8Array): void | Promise<void>;
  commit(): void | Promise<void>;
  /** Publishes what has been written and stays open. Files then start afresh, under the same lock. */
  publishSoFar(): void | Promise<void>;
  /** Leaves the old set and no litter. It never throws, and does nothing after a commit or another abort. */
  abort(): void;
}

/** Makes missing folders and takes the prefix's lock, which also clears away what a dead run had staged. */
export async function beginPublication(requested: OutputTarget): Promise<Publication> {
  checkTarget(requested);
  const name = shardPath(requested, 0);
  const compress = await compressorFor(name);
  let target = requested;
  if (requested.shards === 0 && !requested.partitionBy) {
    const destination = findDestination(name);
    if (destination.kind !== 'file')
      return streamPublication(await openStream(name, destination, resultsError), compress);
    target = fileTarget(requested, destination.path);
  }
  const madeFolders = writing(name, () => {
    if (!target.partitionBy) refuseFoldersInTheWay(target);
    return makeFolders(dirname(lockPath(target)));
  });
  try {
    const lock = await acquireLock(lockPath(target), `the output ${requested.prefix}`);
    return new StagedSet(target, lock, madeFolders, () =>
      target.partitionBy ? new PartitionSet(target, lock.folder, compress) : shardSet(target, lock.folder, compress),
    );
  } catch (error) {
    removeIfEmpty(madeFolders);
    throw error;
  }
}

function streamPublication(stream: Stream, compress: Compress): Publication {
  const blocks: Buffer[] = [];
  // The buffer fills its block again at once, so each is copied.
  const buffer = new BlockBuffer(LARGEST_BLOCK_BYTES, (block) => blocks.push(Buffer.from(compress(block))));
  async function send(): Promise<void> {
    for (const block of blocks.splice(0)) await stream.write(block);
  }
  return {
    descriptor: stream.descriptor,
    write(_part, bytes) {
      buffer.write(bytes);
      return send();
    },
    publishSoFar() {
      buffer.end();
      return send();
    },
    async commit() {
      buffer.end();
      await send();
      stream.finish();
    },
    abort: stream.abort,
  };
}
