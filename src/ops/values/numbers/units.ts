// Percentages, durations and sizes.
import { add, type Decimal, formatDecimal, multiply, parseDecimal, ZERO } from '../../../common/decimal';

/** Gives the plain text of the number before a unit, if it is one. */
type AmountReader = (text: string) => string | undefined;

const SECONDS = new Map(
  Object.entries({
    w: '604800',
    d: '86400',
    h: '3600',
    m: '60',
    min: '60',
    s: '1',
    ms: '1e-3',
    us: '1e-6',
    '\u00b5s': '1e-6',
    '\u03bcs': '1e-6',
    ns: '1e-9',
  }),
);
const SIZE_PREFIXES = 'KMGTPE';
const SIZE = /^([kKMGTPE])(i?)(B?)$/;
const CLOCK = /^(\d+):([0-5]\d):([0-5]\d(?:[.,]\d+)?)$/;
/** Splits text at its units. An `e` before a digit or a sign is an exponent's. */
const UNIT = /(?<=\d)\s?(%|(?![eE][-+\d])[a-zA-Z\u00b5\u03bc]+)\s?/;

/** What one of a unit is worth, for the units that stand alone. */
function factorOf(unit: string): string | undefined {
  if (unit === '%' || unit === 'B') return '1';
  const [, prefix, binary, bytes] = SIZE.exec(unit) ?? [];
  if (!prefix) return undefined;
  const base = binary || (!bytes && prefix !== 'k') ? 1024n : 1000n;
  return String(base ** BigInt(SIZE_PREFIXES.indexOf(prefix.toUpperCase()) + 1));
}

/** Every unit that may stand alone, with its factor. */
export function allUnits(): [unit: string, factor: Decimal][] {
  const sizes = [...`k${SIZE_PREFIXES}`].flatMap((prefix) => ['', 'B', 'i', 'iB'].map((ending) => prefix + ending));
  return [...SECONDS.keys(), '%', 'B', ...sizes].map((unit) => [
    unit,
    parseDecimal(factorOf(unit) ?? (SECONDS.get(unit) as string)),
  ]);
}

/** Each amount in the text, with its factor. The parts of a duration go from the largest unit down. */
function termsOf(text: string): [amount: string, factor: string][] | undefined {
  const clock = CLOCK.exec(text);
  if (clock)
    return [
      [clock[1], '3600'],
      [clock[2], '60'],
      [clock[3], '1'],
    ];
  const parts = text.split(UNIT);
  if (parts.pop() !== '' || parts.length === 0) return undefined;
  const lone = parts.length === 2 && factorOf(parts[1]);
  if (lone) return [[parts[0], lone]];
  const terms: [string, string][] = [];
  for (let i = 0, larger = Infinity; i < parts.length; i += 2) {
    const seconds = SECONDS.get(parts[i + 1]);
    if (!seconds || Number(seconds) >= larger) return undefined;
    terms.push([parts[i], seconds]);
    larger = Number(seconds);
  }
  return terms;
}

/** Rewrites `12.5%` as 12.5, a duration in seconds and a size in bytes, or gives undefined. */
export function withoutUnits(text: string, readAmount: AmountReader): string | undefined {
  const terms = termsOf(text.replace(/^[-+\u2212]/, ''));
  if (!terms) return undefined;
  let total: Decimal = ZERO;
  for (const [written, factor] of terms) {
    // This keeps out a currency sign too: `$5M` is no count of bytes.
    const amount = /^[\d.,]/.test(written) ? readAmount(written) : undefined;
    // The comma in `14:02:59,900` parts no thousands.
    if (
      amount === undefined ||
      (text.includes(':') && factor === '1' && written.includes(',') && !amount.includes('.'))
    )
      return undefined;
    total = add(total, multiply(parseDecimal(amount), parseDecimal(factor)));
  }
  return formatDecimal(/^[-\u2212]/.test(text) ? { units: -total.units, scale: total.scale } : total);
}
