import { existsSync, fsyncSync, lstatSync, readdirSync, renameSync, unlinkSync } from 'node:fs';
import { dirname } from 'node:path';
import { dataError, KvaggError, resultsError } from '../../common/errors';
import { printable } from '../../common/text';
import { writeAll } from '../../common/write-all';
import { type Compress, compressorFor } from '../codecs/registry';
import { folderPart } from '../path-text';
import { BlockBuffer } from './block-buffer';
import { findDestination } from './destination';
import { attempt, makeFolders, removeIfEmpty, syncFolder, withFile, writing } from './disk';
import { acquireLock, type Lock } from './lock';
import { formatManifest, seal } from './manifest';
import { StagedShard } from './staged-shard';
import { openStream, type Stream } from './stream';
import {
  checkTarget,
  fileCount,
  fileTarget,
  isShardOf,
  lockPath,
  manifestPath,
  type OutputTarget,
  shardPath,
} from './target';

/** An output being written. Only a stream has to be waited for; files that fail have already been aborted. */
export interface Publication {
  /** Present for a stream. */
  descriptor?: number;
  /** Takes a copy of the bytes. Under `--no-shards` the shard is 0. */
  write(shard: number, bytes: Uint8Array): void | Promise<void>;
  commit(): void | Promise<void>;
  /** Publishes what has been written and stays open. Files then start afresh, under the same lock. */
  publishSoFar(): void | Promise<void>;
  /** Leaves the old set and no litter. It never throws, and does nothing after a commit or another abort. */
  abort(): void;
}

const TOTAL_BUFFER_BYTES = 40 * 1024 * 1024;
const LARGEST_BLOCK_BYTES = 1024 * 1024;

/** Makes missing folders and takes the prefix's lock, which also clears away what a dead run had staged. */
export async function beginPublication(requested: OutputTarget): Promise<Publication> {
  checkTarget(requested);
  const name = shardPath(requested, 0);
  const compress = await compressorFor(name);
  let target = requested;
  if (requested.shards === 0) {
    const destination = findDestination(name);
    if (destination.kind !== 'file')
      return streamPublication(await openStream(name, destination, resultsError), compress);
    target = fileTarget(requested, destination.path);
  }
  const madeFolders = writing(name, () => {
    refuseFoldersInTheWay(target);
    return makeFolders(dirname(target.prefix));
  });
  try {
    const lock = await acquireLock(lockPath(target), `the output ${requested.prefix}`);
    return new StagedSet(target, lock, madeFolders, compress);
  } catch (error) {
    removeIfEmpty(madeFolders);
    throw error;
  }
}

/** Finds before any work is done what would otherwise stop the renames half way. */
function refuseFoldersInTheWay(target: OutputTarget): void {
  for (let index = 0; index < target.shards; index++) {
    const path = shardPath(target, index);
    if (lstatSync(path, { throwIfNoEntry: false })?.isDirectory()) {
      throw dataError(`cannot write ${printable(path)}: it is a folder`);
    }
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
    write(_shard, bytes) {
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

/** Stages shards inside the lock, so that whoever takes over from a dead run removes its files with its claim. */
class StagedSet implements Publication {
  private shards: StagedShard[];
  private isOver = false;

  constructor(
    private readonly target: OutputTarget,
    private readonly lock: Lock,
    private readonly madeFolders: readonly string[],
    private readonly compress: Compress,
  ) {
    this.shards = this.emptyShards();
  }

  write(shard: number, bytes: Uint8Array): void {
    this.guarded(() => this.shards[shard].buffer.write(bytes));
  }

  publishSoFar(): void {
    this.guarded(() => {
      const { prefix } = this.target;
      // The manifest goes first. Until the last shard follows, the set does not match it, and readers refuse it.
      writing(prefix, () => renameSync(this.stage(), manifestPath(this.target)));
      writing(prefix, () => this.install(), 'the output may be incomplete until a run succeeds');
    });
    this.shards = this.emptyShards();
  }

  commit(): void {
    this.publishSoFar();
    this.isOver = true;
    this.lock.release();
  }

  abort(): void {
    if (this.isOver) return;
    this.isOver = true;
    this.lock.release();
    removeIfEmpty(this.madeFolders);
  }

  private emptyShards(): StagedShard[] {
    const { target, lock, compress } = this;
    const length = fileCount(target);
    const blockBytes = Math.min(LARGEST_BLOCK_BYTES, Math.floor(TOTAL_BUFFER_BYTES / length));
    return Array.from(
      { length },
      (_, index) => new StagedShard(shardPath(target, index), `${lock.folder}/${index}`, blockBytes, compress),
    );
  }

  /** Finishes all that needs space on the disk before any of the old set is touched. Gives the staged manifest. */
  private stage(): string {
    // Syncing is quicker once all are written, as one journal commit then serves many.
    for (const shard of this.shards) shard.buffer.end();
    const text = formatManifest({ shards: this.target.shards, files: this.shards.map((shard) => shard.sync()) });
    const staged = `${this.lock.folder}/manifest`;
    withFile(staged, 'w', (file) => {
      writeAll(file, Buffer.from(text));
      fsyncSync(file);
    });
    return staged;
  }

  private install(): void {
    const folder = dirname(this.target.prefix);
    const paths = this.shards.map((shard) => shard.path);
    // Each step is synced before the next, so that a power cut cannot reorder them.
    syncFolder(folder);
    for (const { stagedPath, path } of this.shards) renameSync(stagedPath, path);
    syncFolder(folder);
    const stale = this.staleShards(new Set(paths));
    for (const path of stale) unlinkSync(path);
    if (stale.length > 0) syncFolder(folder);
    for (const made of this.madeFolders) syncFolder(dirname(made));
    attempt(() => seal(manifestPath(this.target), paths));
  }

  private staleShards(current: ReadonlySet<string>): string[] {
    const { target } = this;
    return readdirSync(dirname(target.prefix), { withFileTypes: true })
      .filter((entry) => !entry.isDirectory())
      .map((entry) => folderPart(target.prefix) + entry.name)
      .filter((path) => isShardOf(target, path) && !current.has(path));
  }

  private guarded(step: () => void): void {
    if (this.isOver) throw new Error(`${this.target.prefix} is no longer open`);
    try {
      step();
    } catch (error) {
      const hasLostLock = !existsSync(this.lock.folder);
      this.abort();
      if (!hasLostLock) throw error;
      throw new KvaggError('busy', `the lock on ${printable(this.target.prefix)} was removed, or taken by another run`);
    }
  }
}
