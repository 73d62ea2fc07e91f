import { classifyNumber, MAX_DIGITS, MAX_EXPONENT } from '../../../common/decimal';
import { flagWithValue } from '../../../common/shell';
import { quoted } from '../../../common/text';
import type { NumberStyle, ValueFormat } from '../../query';
import { ungroup, withLeadingSign } from './money';
import { withoutUnits } from './units';

type NumberFlags = Pick<ValueFormat, 'numbers' | 'units'>;

const STYLES: NumberStyle[] = ['decimal-comma', 'thousands'];
/** A number has a digit, no word before it, and is no date. The kernel passes over text by the same rule. */
const mayBeNumber = (text: string): boolean =>
  text.length <= 2 * MAX_DIGITS && /^[^a-z\d]*\d/.test(text) && !/\d-\d|\//.test(text);

function readAmount(text: string, style: NumberStyle | undefined): string | undefined {
  const plain = style ? ungroup(text, style) : text;
  return plain !== undefined && classifyNumber(plain) === 'number' ? plain : undefined;
}

/** The number that text means under a job's flags, as plain decimal text. The vectors in numbers.ts agree with this. */
export function readNumber(text: string, { numbers: style, units }: NumberFlags): string | undefined {
  if (!style && !units) return readAmount(text, style);
  if (!mayBeNumber(text)) return undefined;
  const signed = style ? withLeadingSign(text) : text;
  const amount = readAmount(signed, style);
  if (amount !== undefined || !units) return amount;
  const converted = withoutUnits(signed, (part) => readAmount(part, style));
  return converted && readAmount(converted, undefined);
}

/** The fewest flags that read text, in each way that it can be read, and the number that each way gives. */
function readingsOf(text: string): { flags: string[]; number: string }[] {
  if (!mayBeNumber(text)) return [];
  const choices: NumberFlags[][] = [
    STYLES.map((numbers) => ({ numbers })),
    [{ units: true }],
    STYLES.map((numbers) => ({ numbers, units: true })),
  ];
  for (const alternatives of choices) {
    const readings = alternatives.flatMap((choice) => {
      const number = readNumber(text, choice);
      const flags = [...(choice.units ? ['--units'] : []), ...(choice.numbers ? [`--${choice.numbers}`] : [])];
      return number === undefined ? [] : [{ flags, number }];
    });
    if (readings.length > 0) return readings;
  }
  return [];
}

/** The flags under which text would be a number. For text with a unit that is `--units`, whatever its digits need too. */
export const flagsThatRead = (text: string): string[] => [...new Set(readingsOf(text).map(({ flags }) => flags[0]))];

export function describeNonNumber(text: string, { numbers: style, units }: NumberFlags): string {
  if (classifyNumber(text) === 'too large') {
    return `${quoted(text)} is past the limit of ${MAX_DIGITS} digits and an exponent of ${MAX_EXPONENT}`;
  }
  const problem = `${quoted(text)} is not a number${style ? ` as --${style} reads them` : ''}`;
  const readings = readingsOf(text);
  if (readings.length === 0)
    return `${problem}; ${/\p{Nd}/u.test(text) ? '--let can convert it, or ' : ''}${flagWithValue('--null', text)} reads it as null`;
  const isNew = (flag: string): boolean => flag !== `--${style}` && !(units && flag === '--units');
  const advice = `${problem}; ${readings.map(({ flags }) => flags.filter(isNew).join(' with ')).join(' or ')} reads it`;
  // Where a flag could be the wrong one, as for `1,200` or for `3M` that means millions, show what it would do.
  const numbers = [...new Set(readings.map(({ number }) => number))];
  const isDoubtful = numbers.length > 1 || readings[0].flags.includes('--units');
  return isDoubtful ? `${advice}, as ${numbers.map((number) => quoted(number)).join(' or ')}` : advice;
}
