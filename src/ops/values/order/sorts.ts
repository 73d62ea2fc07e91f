// The sorts of value that an ordered column may hold. Whether they go together is known only once all input is read.

import { dataError } from '../../../common/errors';
import { describePlace } from '../../../common/notes';
import type { OrderedSample } from '../../../common/report';
import { flagWithValue } from '../../../common/shell';
import { quoted } from '../../../common/text';
import { WEEKDAY_NAME, ZONE_NAME } from '../times/fields';

/** A sort is a family and then a member. Saved state holds these texts, so they stay as they are. */
export const SORT = {
  number: 'type number',
  text: 'type text',
  /** What keeps a column from being ordered by time. */
  notTime: 'other',
  misordered: 'misordered',
} as const;

const MONTH =
  '(?:jan(?:uary)?|feb(?:ruary)?|mar(?:ch)?|apr(?:il)?|may|june?|july?|aug(?:ust)?|sep(?:t|tember)?|oct(?:ober)?|nov(?:ember)?|dec(?:ember)?)\\.?';
/** Dates and times whose order as text is not their order in time. */
const MISORDERED = new RegExp(
  [
    String.raw`^\d{1,2}([-/.])\d{1,2}\1(?:\d{4}|\d{2})(?![\d.])`,
    String.raw`^\d{4}([-/.])(?:\d\2\d{1,2}|\d{2}\2\d)(?![\d.])`,
    String.raw`^\[?(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*,? )?(?:\d{1,2}(?:st|nd|rd|th)?[-/ ]${MONTH}[-/ ,]+\d{2}|${MONTH}[-/ ]+\d{1,4}\b)`,
    String.raw`^\d{4}[-/ ]${MONTH}\b`,
    String.raw`^(?:mon|tue|wed|thu|fri|sat|sun) \d{4}-`,
    String.raw`^(?:[\d/.-]+[T ])?(?:\d:\d{2}|\d{2}:\d{2}(?::\d{2})? ?[ap]m)`,
  ].join('|'),
  'i',
);
const YEAR_FIRST = /^\d{4}([-/.])\d{2}\1\d{2}(?:([T ])\d{2}:\d{2}[\d:.,]* ?(Z|UTC|[-+]\d{2}:?(?:\d{2})?)?)?$/i;
const TIME_WORD = new RegExp(`^(?:${MONTH}|${WEEKDAY_NAME}|${ZONE_NAME}|[ap]m?|m|st|nd|rd|th|at|t)$`, 'i');

/** Whether text looks like a date or time that does not sort as text, and does not merely start like one. */
export const looksMisordered = (text: string): boolean =>
  MISORDERED.test(text) &&
  (text.replace(/\(.*\)$/, '').match(/[a-z\u00c0-\uffff]+/gi) ?? []).every((word) => TIME_WORD.test(word));

/** The sorts that a text belongs to. As text, two sorts of one family do not compare. */
export function sortsOf(text: string, isTime: boolean): string[] {
  if (isTime && MISORDERED.test(text)) return [SORT.text, SORT.misordered];
  const date = YEAR_FIRST.exec(text);
  if (!date) return [SORT.text];
  const zone = (date[3] ?? '').replace(/^(?:utc|z|[-+]00:?(?:00)?)$/i, 'Z').replace(':', '');
  return [SORT.text, `date ${date[1]}`, ...(date[2] ? [`time ${date[2].toUpperCase()}${zone}`] : [])];
}

/** The first value of a column that is not a time. */
export const firstNonTime = (samples: readonly OrderedSample[], column: string): OrderedSample | undefined =>
  samples.find((sample) => sample.column === column && sample.sort === SORT.notTime);

function clash(odd: OrderedSample, usual: OrderedSample, fault: string, culprit = odd): Error {
  const values = `${quoted(odd.text)} does not compare with ${quoted(usual.text)} (${describePlace(usual)})`;
  return dataError(
    `${describePlace(odd)}: column ${quoted(odd.column)}: ${values}, as ${fault}; ${flagWithValue('--null', culprit.text)} reads it as null, in every column`,
  );
}

/** Fails if an ordered column held values that do not compare with one another. */
export function checkOrderedColumns(samples: readonly OrderedSample[]): void {
  const families = new Map<string, OrderedSample>();
  for (const sample of samples) {
    const { column, sort } = sample;
    const family = `${column}\n${sort.split(' ')[0]}`;
    const earlier = families.get(family);
    families.set(family, sample);
    if (earlier && sort === SORT.number) throw clash(earlier, sample, 'only one is a number');
    if (earlier && sort === SORT.text) throw clash(sample, earlier, 'only one is a number');
    const nonTime = firstNonTime(samples, column);
    if (!nonTime) continue;
    if (sort === SORT.misordered) throw clash(nonTime, sample, 'only one is a time');
    if (!earlier) continue;
    const cause = `${quoted(nonTime.text)} (${describePlace(nonTime)}) is not a time`;
    throw clash(sample, earlier, `their zones or spellings differ and ${cause}`, nonTime);
  }
}
