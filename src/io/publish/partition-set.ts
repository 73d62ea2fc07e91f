import { closeSync, lstatSync, mkdirSync, openSync, statSync } from 'node:fs';
import { dirname } from 'node:path';
import { dataError, errorCode, fileError } from '../../common/errors';
import { printable, quoted } from '../../common/text';
import type { Compress } from '../codecs/registry';
import type { PartitionValues } from '../partition-names';
import { withForwardSlashes } from '../path-text';
import type { FilePart, FileSet } from './file-set';
import { LARGEST_BLOCK_BYTES, TOTAL_BUFFER_BYTES } from './file-set';
import { listedNames, readManifest } from './manifest';
import { StagedShard } from './staged-shard';
import type { OutputTarget } from './target';
import { fileCount, manifestPath, partitionTarget, rootOf, shardPath } from './target';

const MAX_FILES = 100_000;
const SMALLEST_BLOCK_BYTES = 4096;
/** Each file's buffer is this over its ordinal. How many will come is not known, and their sum grows only slowly. */
const SHARED_BUFFER_BYTES = TOTAL_BUFFER_BYTES / 16;

const describe = (values: PartitionValues): string =>
  values.map((value) => (value === null ? 'null' : quoted(value))).join(', ');

/** The files of `--partition-by`. It replaces and removes only those that the last manifest lists. */
export class PartitionSet implements FileSet {
  readonly files: StagedShard[] = [];
  private readonly partitions = new Map<PartitionValues | undefined, StagedShard[]>();
  private readonly root: string;
  private readonly earlier: ReadonlySet<string>;

  constructor(
    private readonly target: OutputTarget,
    private readonly stagingFolder: string,
    private readonly compress: Compress,
  ) {
    const path = manifestPath(target);
    const manifest = readManifest(path);
    if (manifest === null)
      throw dataError(
        `the manifest ${printable(path)} is damaged, or from a newer kvagg; remove it together with its partitions`,
      );
    this.root = withForwardSlashes(rootOf(target));
    this.earlier = new Set(listedNames(manifest).map((name) => this.root + name));
  }

  fileOf({ partition = [], shard }: FilePart): StagedShard {
    let shards = this.partitions.get(partition);
    if (!shards) {
      const target = partitionTarget(this.target, partition);
      shards = Array.from({ length: fileCount(target) }, (_, index) => this.add(shardPath(target, index), partition));
      this.partitions.set(partition, shards);
    }
    return shards[shard];
  }

  stalePaths(): string[] {
    const current = new Set(this.files.map(({ path }) => path));
    return [...this.earlier].filter((path) => !current.has(path));
  }

  /** It is staged under its own name, so that the file system itself says whether two names are one, as on macOS. */
  private add(path: string, values: PartitionValues): StagedShard {
    if (this.files.length === MAX_FILES)
      throw dataError(`the partitions would make over ${MAX_FILES.toLocaleString('en-US')} files; use fewer --shards`);
    const stagedPath = `${this.stagingFolder}/files/${path.slice(this.root.length)}`;
    try {
      // Never the lock's own folder, which another run may have taken away.
      statSync(this.stagingFolder);
      mkdirSync(dirname(stagedPath), { recursive: true });
      closeSync(openSync(stagedPath, 'wx'));
      if (!this.earlier.has(path) && lstatSync(path, { throwIfNoEntry: false }))
        throw dataError(
          `${printable(path)} is not from an earlier run with this --output, so it is not replaced; move it away`,
        );
      if (this.earlier.has(path) && lstatSync(path, { throwIfNoEntry: false })?.isDirectory())
        throw dataError(`cannot write ${printable(path)}: it is a folder`);
    } catch (error) {
      if (errorCode(error) !== 'EEXIST') throw fileError('write', path, error);
      throw dataError(
        `the partition ${describe(values)} would share ${printable(path)} with another; give each column a folder, or make the values differ with --let`,
      );
    }
    const share = Math.floor(SHARED_BUFFER_BYTES / (this.files.length + 1));
    const blockBytes = Math.max(SMALLEST_BLOCK_BYTES, Math.min(LARGEST_BLOCK_BYTES, share));
    const file = new StagedShard(path, stagedPath, blockBytes, this.compress);
    this.files.push(file);
    return file;
  }
}
