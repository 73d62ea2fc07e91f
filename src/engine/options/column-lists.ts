// Reads arguments such as `a,b:desc`, in which a backslash makes a comma or a colon part of a name.
import { isBucketSpec } from '../../ops/buckets';
import type { KeyColumn } from '../../ops/query';
import { invalid } from './values';

export const unescaped = (name: string): string => name.replace(/\\([,:])/g, '$1').trim();

/** Splits a comma list. The items keep their escapes, since a colon may still have to be found in them. */
export function itemsOf(text: string, flag: string): string[] {
  const items = text.split(/(?<!\\),/);
  if (items.some((item) => item.trim() === '')) throw invalid(flag, 'column names separated by commas', text);
  return items;
}

export const columnsOf = (text: string, flag: string): string[] => itemsOf(text, flag).map(unescaped);

/** Splits at the last colon that is not escaped. */
export function splitSuffix(item: string): [name: string, suffix?: string] {
  const parts = /^(.*[^\\]):([^:]*)$/s.exec(item);
  return parts ? [unescaped(parts[1]), unescaped(parts[2])] : [unescaped(item)];
}

export function keysOf(text: string, flag: string): KeyColumn[] {
  return itemsOf(text, flag).map((item) => {
    // A pattern of strftime may hold colons itself.
    const [, name, pattern] = /^(.*?[^\\]):([^:%]*%.*)$/s.exec(item)?.map(unescaped) ?? [];
    if (pattern !== undefined && isBucketSpec(pattern)) return { column: name, bucket: pattern };
    const [column, bucket] = splitSuffix(item);
    return bucket !== undefined && isBucketSpec(bucket) ? { column, bucket } : { column: unescaped(item) };
  });
}

/** Splits `a=b` at the first sign that is neither escaped nor that of `ts:gap=30m`. The sides keep their other escapes. */
export function splitAtEquals(item: string, keepsEscapes = false): [left: string, right?: string] {
  const at = item.search(/(?<!\\|:gap|^)=(?=.)/s);
  const [left, right] = (at < 0 ? [item] : [item.slice(0, at), item.slice(at + 1)])
    .map((side) => side.replaceAll('\\=', '='))
    .map((side) => (keepsEscapes ? side : unescaped(side)));
  return [left, right];
}
