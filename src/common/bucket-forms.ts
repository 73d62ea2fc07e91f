import { matchName, positionOf } from './names';
import { quoted } from './text';

export const BUCKET_FORMS =
  'year, quarter, month, week, day, hour, minute, second, weekday, a span such as 15m, sessions such as gap=30m, a strftime pattern such as %H, ' +
  'a bin width such as 10, edges such as 1/10/60, log2 or log10';

/** What to add where an unknown column is a known one, a colon and more. */
export function adviceOnBucket(wanted: string, names: readonly string[]): string {
  const colon = [...wanted.matchAll(/:/g)]
    .map(({ index }) => index)
    .findLast((at) => positionOf(wanted.slice(0, at)) >= 0 || matchName(wanted.slice(0, at), names).length > 0);
  if (colon === undefined) return '';
  return `; in a key, ${quoted(wanted.slice(colon + 1))} is an unknown bucket: use ${BUCKET_FORMS}`;
}
