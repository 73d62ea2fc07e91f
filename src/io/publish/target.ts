import { basename } from 'node:path';
import { usageError } from '../../common/errors';
import { quoted } from '../../common/text';
import type { PartitionValues } from '../partition-names';
import { nameOfValue, partitionFolder } from '../partition-names';
import { folderPart, withForwardSlashes, withSlash } from '../path-text';

export interface OutputTarget {
  prefix: string;
  /** 0 means `--no-shards`: the one file prefix + suffix. */
  shards: number;
  suffix: string;
  /** Each value of these columns has files of its own. */
  partitionBy?: string[];
}

export const MAX_SHARDS = 10_000;

const SHARD_PATH = /^(.*)-(\d{5})-of-(\d{5})([^/]*)$/s;
const SHARD_NUMBERS = /^-(\d{5})-of-(\d{5})$/;

const padded = (number: number): string => String(number).padStart(5, '0');

export const fileCount = (target: OutputTarget): number => Math.max(target.shards, 1);

export function shardPath({ prefix, shards, suffix }: OutputTarget, index: number): string {
  return shards === 0 ? prefix + suffix : `${prefix}-${padded(index)}-of-${padded(shards)}${suffix}`;
}

/** Reads a shard's name. The index may equal the count, since some tools count from 1. */
export function parseShardPath(path: string): { target: OutputTarget; index: number } | undefined {
  const match = SHARD_PATH.exec(path);
  if (!match) return undefined;
  const [index, shards] = [Number(match[2]), Number(match[3])];
  return shards > 0 && index <= shards ? { target: { prefix: match[1], shards, suffix: match[4] }, index } : undefined;
}

/** Whether a path is that of a shard with exactly this prefix and suffix, in a set of any size. */
export function isShardOf({ prefix, suffix }: OutputTarget, path: string): boolean {
  if (!path.startsWith(prefix) || !path.endsWith(suffix)) return false;
  const numbers = SHARD_NUMBERS.exec(path.slice(prefix.length, path.length - suffix.length));
  return numbers !== null && Number(numbers[1]) < Number(numbers[2]);
}

const placeholderOf = (column: string): string => `{${column}}`;

/** The columns that have no place in the output's name. They make folders, and leave the rows. */
export const folderColumnsOf = ({ prefix, suffix, partitionBy = [] }: OutputTarget): string[] =>
  partitionBy.filter((column) => !(prefix + suffix).includes(placeholderOf(column)));

/** The folder that holds all of the output, with its slash. */
export function rootOf({ prefix, partitionBy = [] }: OutputTarget): string {
  const places = partitionBy.map((column) => prefix.indexOf(placeholderOf(column))).filter((place) => place >= 0);
  return folderPart(prefix.slice(0, Math.min(prefix.length, ...places)));
}

/** Where one partition's shards go. */
export function partitionTarget(target: OutputTarget, values: PartitionValues): OutputTarget {
  const { partitionBy: columns = [], shards } = target;
  const valueIn = (column: string): string | null => values[columns.indexOf(column)];
  // A value's own braces are escaped, so it cannot bring in another placeholder.
  const filled = (text: string): string =>
    columns.reduce((done, column) => done.split(placeholderOf(column)).join(nameOfValue(valueIn(column))), text);
  const prefix = withForwardSlashes(filled(target.prefix));
  const above = folderPart(prefix);
  const folders = folderColumnsOf(target).map((column) => `${partitionFolder(column, valueIn(column))}/`);
  return { prefix: above + folders.join('') + prefix.slice(above.length), shards, suffix: filled(target.suffix) };
}

function hiddenName(target: OutputTarget, ending: string): string {
  const root = rootOf(target);
  return `${root}.${withForwardSlashes(target.prefix.slice(root.length)).replaceAll('/', '%2F')}${ending}`;
}

export const lockPath = (target: OutputTarget): string => hiddenName(target, '.kvagg-lock');

export const manifestPath = (target: OutputTarget): string =>
  hiddenName(target, `.kvagg${target.suffix}.${target.partitionBy ? 'partitions' : 'manifest'}`);

export const isPartitionManifestName = (name: string): boolean => /^\..*\.kvagg.*\.partitions$/s.test(name);

/** A `--no-shards` target, moved to the path that its name leads to if that name is a link. */
export function fileTarget(target: OutputTarget, path: string): OutputTarget {
  return path === shardPath(target, 0) ? target : { prefix: path, shards: 0, suffix: '' };
}

export function checkTarget(target: OutputTarget): void {
  const { prefix, shards, suffix, partitionBy } = target;
  if (
    partitionBy &&
    withForwardSlashes(prefix.slice(rootOf(target).length))
      .split('/')
      .some((part) => /^\.{0,2}$/.test(part)) &&
    folderPart(prefix) !== rootOf(target)
  )
    throw usageError(`after a partition's value, --output can only go down into folders: ${quoted(prefix)}`);
  if (folderPart(prefix) === prefix || ['.', '..'].includes(basename(prefix))) {
    const example = `${prefix && withSlash(prefix)}output`;
    throw usageError(`--output needs the start of a file name, such as ${quoted(example)}, not ${quoted(prefix)}`);
  }
  if (withForwardSlashes(suffix).includes('/')) throw usageError(`--suffix cannot hold a slash: ${quoted(suffix)}`);
  if (shards > MAX_SHARDS) throw usageError(`--shards can be at most ${MAX_SHARDS}`);
}
