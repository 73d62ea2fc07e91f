import { type BigIntStats, statfsSync } from 'node:fs';
import { resolve } from 'node:path';
import { dataError, usageError } from '../../common/errors';
import { counted, printable } from '../../common/text';
import { manifestPath, type OutputTarget, parseShardPath } from '../publish/target';
import { changedError, type Snapshot } from './file-version';
import { checkHadoopFolders, isHadoopPart } from './hadoop-parts';
import { type FoundFile, listFiles } from './listing';
import { type Stamp, stampOf, statIfPresent } from './look-up';
import { ownFileTest } from './own-files';
import { checkPartitionSets } from './partition-sets';
import { checkShardSets } from './shard-sets';
import { findUnfinished } from './unfinished-output';

export interface InputFile {
  path: string;
  /** Bytes of a regular file; -1 for standard input (`-`), FIFOs, devices and files whose size says nothing. */
  size: number;
  /** Whether it is one of a set, which must all be of one run. */
  isShard?: boolean;
  /** The regular file as it was when listed. */
  stamp?: Stamp;
  /** Set by the first to open it. */
  snapshot?: Snapshot;
  /** Set while the run holds it open. All threads share it. */
  descriptor?: number;
}

export interface ResolveOptions {
  allowEmpty: boolean;
  allowIncomplete: boolean;
  ownOutput?: OutputTarget;
  /** Other files and folders that the run writes, which patterns and folders must not match. */
  ownPaths: string[];
  note(message: string): void;
}

const STANDARD_INPUT = '-';

/** Turns names, patterns and folders into the files to read, in order. The result is empty only under `allowEmpty`. */
export function resolveInputs(patterns: readonly string[], options: ResolveOptions): InputFile[] {
  const isOwn = ownFileTest(options.ownOutput, options.ownPaths);
  const own = new Set<FoundFile>();
  const manifests = new Set<string>();
  const ownManifest = options.ownOutput && resolve(manifestPath(options.ownOutput));
  const onManifest = (path: string): unknown => resolve(path) === ownManifest || manifests.add(path);
  const listings = (patterns.length > 0 ? patterns : [STANDARD_INPUT]).map((pattern) => {
    if (pattern === STANDARD_INPUT) return { pattern, files: [] };
    const files = listFiles(pattern, { ...options, onManifest });
    if (files.length === 0 && !options.allowEmpty) {
      throw dataError(`no files match ${printable(pattern)}; use --allow-empty if that is expected`);
    }
    for (const file of files) if (isOwn(file)) own.add(file);
    return { pattern, files };
  });
  const unfinished = findUnfinished(
    listings.flatMap(({ files }) => files),
    options,
  );
  const kept = (files: FoundFile[]) => files.filter((file) => !own.has(file) && !unfinished.has(file));

  const inputs = listings.flatMap(({ pattern, files }) =>
    pattern === STANDARD_INPUT ? [{ path: pattern, size: -1 }] : kept(files).map((file) => toInputFile(file)),
  );
  if (own.size > 0) reportOwnFiles([...own], inputs.length > 0, options);
  if (inputs.length === 0 && !options.allowEmpty) {
    throw dataError('all of the input is unfinished output; use --allow-empty if that is expected');
  }
  if (options.allowIncomplete) return inputs;

  const files = listings.flatMap((listing) => kept(listing.files));
  checkHadoopFolders(files);
  const partitions = checkPartitionSets(files, manifests);
  const published = new Set(Array.from(partitions, ({ path }) => path));
  for (const input of inputs) if (published.has(input.path)) Object.assign(input, { isShard: true });
  if (!checkShardSets(files.filter((file) => !partitions.has(file)))) {
    // A pattern may pick part of a set on purpose, or may have been listed just before the rest was published.
    for (const { pattern, files } of listings) {
      if (files[0]?.isNamed === false && listFiles(pattern, { ...options, note() {} }).length !== files.length)
        throw changedError(pattern);
    }
  }
  return inputs;
}

/** To be called once everything is read: fails if a shard was replaced meanwhile, as old and new may then be mixed. */
export function confirmSetsUnchanged(inputs: readonly InputFile[]): void {
  for (const { path, isShard, stamp: [inode, size, modified] = [] } of inputs) {
    if (!isShard) continue;
    const now = statIfPresent(path);
    if (!now || `${now.ino}:${now.size}:${now.mtimeNs}` !== `${inode}:${size}:${modified}`) throw changedError(path);
  }
}

function reportOwnFiles(own: FoundFile[], hasOtherInput: boolean, options: ResolveOptions): void {
  const names = printable(own[0].path) + (own.length > 1 ? ` and ${counted(own.length - 1, 'more file')}` : '');
  if (!hasOtherInput && !options.allowEmpty) {
    throw usageError(
      `the only input is this run's own output (${names}); write to another name, or use --allow-empty to replace it with an empty result`,
    );
  }
  options.note(`left this run's own output out of its input: ${names}`);
}

function toInputFile({ path, stats }: FoundFile): InputFile {
  if (!stats.isFile() || isGenerated(path, stats)) return { path, size: -1 };
  const isShard = parseShardPath(path) !== undefined || isHadoopPart(path);
  return { path, size: Number(stats.size), stamp: stampOf(stats), isShard };
}

/** Files such as those in /proc and /sys are made as they are read, on a file system that has no blocks. */
function isGenerated(path: string, stats: BigIntStats): boolean {
  try {
    return stats.blocks === 0n && statfsSync(path).blocks === 0;
  } catch {
    return true;
  }
}
