import type { BigIntStats } from 'node:fs';
import { basename, dirname } from 'node:path';
import { printable } from '../../common/text';
import { withForwardSlashes, withSlash } from '../path-text';
import { isPartitionManifestName } from '../publish/target';
import { followInput, readFolder, statIfPresent } from './look-up';
import { isHidden } from './name-pattern';
import { type MatchOptions, matchPattern, WILDCARD } from './patterns';
import { isWorkFolderName, unfinishedPartOf } from './unfinished-output';

export interface FoundFile {
  path: string;
  stats: BigIntStats;
  isLink: boolean;
  /** Whether it was named itself, rather than matched by a pattern or met in a folder. */
  isNamed: boolean;
}

/**
 * The files that one argument stands for: itself, or a folder's files or a pattern's matches in byte order.
 * A folder of unfinished output is listed in place of its files.
 */
export function listFiles(given: string, options: MatchOptions): FoundFile[] {
  const argument = withForwardSlashes(given);
  const named = WILDCARD.test(argument) && !statIfPresent(argument) ? undefined : followInput(argument);
  if (named && !named.stats.isDirectory()) return [{ path: argument, ...named, isNamed: true }];
  // A map, since `**` matches a folder and the files in it too.
  const found = new Map<string, FoundFile>();

  function visit(path: string, ancestors: readonly string[]): void {
    if (found.has(path)) return;
    const { stats, isLink } = followInput(path);
    if (ancestors.length > 0 && !stats.isDirectory() && isHidden(basename(path))) return;
    if (stats.isDirectory() && !unfinishedPartOf(path, true)) {
      const identity = `${stats.dev}:${stats.ino}`;
      if (ancestors.includes(identity)) return;
      const folder = withSlash(path);
      const lineage = [...ancestors, identity];
      for (const name of readFolder(path)) {
        if (isPartitionManifestName(name)) options.onManifest?.(folder + name);
        else if (!isHidden(name) || isWorkFolderName(name)) visit(folder + name, lineage);
      }
    } else if (stats.isFile() || stats.isDirectory() || ancestors.length === 0)
      found.set(path, { path, stats, isLink, isNamed: false });
    else options.note(`skipped ${printable(path)}, which is not a regular file`);
  }

  for (const path of named ? [argument] : matchPattern(argument, options)) visit(path, []);
  const files = !named && argument.includes('**') ? withoutLinkedTwins([...found.values()], options) : found.values();
  return [...files]
    .map((file) => ({ bytes: Buffer.from(file.path), file }))
    .sort((a, b) => Buffer.compare(a.bytes, b.bytes))
    .map(({ file }) => file);
}

/** `logs/**` also looks inside a link such as `logs/latest`, and the files there must not count twice. */
function withoutLinkedTwins(files: FoundFile[], { note }: MatchOptions): FoundFile[] {
  const links = new Set(
    [...new Set(files.map(({ path }) => dirname(path)))].filter((path) => followInput(path).isLink),
  );
  const identityOf = ({ stats }: FoundFile): string => `${stats.dev}:${stats.ino}`;
  const direct = new Set(files.filter(({ path }) => !links.has(dirname(path))).map(identityOf));
  const twins = new Set(files.filter((file) => links.has(dirname(file.path)) && direct.has(identityOf(file))));
  for (const link of new Set([...twins].map(({ path }) => dirname(path))))
    note(`${printable(link)} is a link to files that the pattern matches anyway, so they are read once`);
  return files.filter((file) => !twins.has(file));
}
