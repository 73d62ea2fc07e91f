import { basename } from 'node:path';
import { usageError } from '../../common/errors';
import { quoted } from '../../common/text';
import { folderPart } from '../path-text';

export interface OutputTarget {
  prefix: string;
  /** 0 means `--no-shards`: the one file prefix + suffix. */
  shards: number;
  suffix: string;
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

function hiddenBeside(prefix: string, ending: string): string {
  const folder = folderPart(prefix);
  return `${folder}.${prefix.slice(folder.length)}${ending}`;
}

export const lockPath = ({ prefix }: OutputTarget): string => hiddenBeside(prefix, '.kvagg-lock');

export const manifestPath = ({ prefix, suffix }: OutputTarget): string =>
  hiddenBeside(prefix, `.kvagg${suffix}.manifest`);

/** A `--no-shards` target, moved to the path that its name leads to if that name is a link. */
export function fileTarget(target: OutputTarget, path: string): OutputTarget {
  return path === shardPath(target, 0) ? target : { prefix: path, shards: 0, suffix: '' };
}

export function checkTarget({ prefix, shards, suffix }: OutputTarget): void {
  if (prefix === '' || prefix.endsWith('/') || ['.', '..'].includes(basename(prefix))) {
    const example = `${prefix.replace(/(?<=[^/])$/, '/')}output`;
    throw usageError(`--output needs the start of a file name, such as ${quoted(example)}, not ${quoted(prefix)}`);
  }
  if (suffix.includes('/')) throw usageError(`--suffix cannot hold a slash: ${quoted(suffix)}`);
  if (shards > MAX_SHARDS) throw usageError(`--shards can be at most ${MAX_SHARDS}`);
}
