// Reads the arguments of flags.
import { usageError } from '../common/errors';
import { quoted } from '../common/text';
import { type AggregateCall, type Aggregator, isBucketSpec, type KeyColumn } from '../engine/job';

const SIZE_UNITS = ['', 'k', 'm', 'g', 't'];
const CHARACTER_NAMES: Record<string, string> = {
  '\\t': '\t',
  tab: '\t',
  space: ' ',
  comma: ',',
  semicolon: ';',
  pipe: '|',
};

const unescaped = (name: string): string => name.replace(/\\([,:])/g, '$1').trim();

export const invalid = (flag: string, needs: string, text: string): Error =>
  usageError(`--${flag} needs ${needs}, not ${quoted(text)}`);

/** Splits a comma list. The items keep their escapes, since a colon may still have to be found in them. */
function itemsOf(flag: string, text: string): string[] {
  const items = text.split(/(?<!\\),/);
  if (items.some((item) => item.trim() === '')) throw invalid(flag, 'column names separated by commas', text);
  return items;
}

export const columnsOf = (flag: string, text: string): string[] => itemsOf(flag, text).map(unescaped);

/** Splits at the last colon that is not escaped. */
function splitSuffix(item: string): [name: string, suffix?: string] {
  const parts = /^(.*[^\\]):([^:]*)$/s.exec(item);
  return parts ? [unescaped(parts[1]), unescaped(parts[2])] : [unescaped(item)];
}

export function keysOf(flag: string, text: string): KeyColumn[] {
  return itemsOf(flag, text).map((item) => {
    const [column, bucket] = splitSuffix(item);
    return bucket !== undefined && isBucketSpec(bucket) ? { column, bucket } : { column: unescaped(item) };
  });
}

export function sortKeysOf(text: string): { column: string; descending: boolean }[] {
  return itemsOf('sort', text).map((item) => {
    const [column, direction = ''] = splitSuffix(item);
    return /^(asc|desc)$/i.test(direction)
      ? { column, descending: /^d/i.test(direction) }
      : { column: unescaped(item), descending: false };
  });
}

export function callsOf({ flag, takes, parameter }: Aggregator, text: string): AggregateCall[] {
  if (takes === 'nothing') return [{ flag, columns: [] }];
  if (takes === 'tuple') return [{ flag, columns: columnsOf(flag, text) }];
  return itemsOf(flag, text).map((item) => {
    const [column, suffix] = splitSuffix(item);
    if (takes !== 'each') return { flag, columns: suffix === undefined ? [column] : [column, suffix] };
    return parameter ? { flag, columns: [column], parameter: suffix } : { flag, columns: [unescaped(item)] };
  });
}

export function integerOf(flag: string, text: string, least: number, most = Number.MAX_SAFE_INTEGER): number {
  if (/^\d+$/.test(text) && Number(text) >= least && Number(text) <= most) return Number(text);
  throw invalid(
    flag,
    most === Number.MAX_SAFE_INTEGER
      ? `a whole number of at least ${least}`
      : `a whole number from ${least} to ${most}`,
    text,
  );
}

/** Reads `512M` and the like, in powers of 1,024. */
export function sizeOf(flag: string, text: string, least: string, most?: string): number {
  const read = (size: string): number => {
    const parts = /^(\d+(?:\.\d+)?) ?(?:([kmgt])i?)?b?$/i.exec(size);
    return parts
      ? Math.floor(Number(parts[1]) * 1024 ** SIZE_UNITS.indexOf((parts[2] ?? '').toLowerCase()))
      : Number.NaN;
  };
  if (read(text) >= read(least) && (most === undefined || read(text) <= read(most))) return read(text);
  throw invalid(flag, `a size such as 128M, of at least ${least}${most ? ` and at most ${most}` : ''}`, text);
}

export function choiceOf<T extends string>(flag: string, text: string, choices: readonly T[]): T {
  const choice = choices.find((candidate) => candidate === text.toLowerCase());
  if (choice) return choice;
  throw invalid(flag, `one of ${choices.join(', ')}`, text);
}

export function delimiterOf(text: string): string {
  if (!/^[^\r\n]+$/.test(text)) throw invalid('delimiter', 'a character', text);
  return Object.hasOwn(CHARACTER_NAMES, text) ? CHARACTER_NAMES[text] : text;
}

export function punctuationOf(flag: string, text: string): string {
  if (!/^[!-~]$/.test(text)) throw invalid(flag, 'one ASCII character', text);
  return text;
}

export function nonEmpty(flag: string, text: string): string {
  if (text === '') throw invalid(flag, 'a value', text);
  return text;
}
