// A workbook stores a time as a count of days. Only the cell's number format says that it is one.

export type DateStyle = 'date' | 'date and time' | 'clock' | 'duration';

const DAY_MS = 86_400_000;
/** The last day of the year 9999. */
const LAST_SERIAL = 2_958_465;
/** The formats that every workbook has, by ranges of their numbers. Those from 27 on are East Asian. */
const BUILT_IN: [first: number, last: number, style: DateStyle][] = [
  [14, 17, 'date'],
  [18, 21, 'clock'],
  [22, 22, 'date and time'],
  [32, 33, 'clock'],
  [27, 36, 'date'],
  [46, 46, 'duration'],
  [45, 47, 'clock'],
  [50, 58, 'date'],
];

export function dateStyleOf(id: number, code: string | undefined): DateStyle | undefined {
  if (code === undefined) return BUILT_IN.find(([first, last]) => id >= first && id <= last)?.[2];
  const unquoted = code.toLowerCase().replace(/"[^"]*"|[\\_*].|general/g, '');
  if (/\[(?:h+|m+|s+)\]/.test(unquoted)) return 'duration';
  const letters = unquoted.replace(/\[[^\]]*\]/g, '');
  const hasClock = /[hs]/.test(letters);
  if (/[yd]/.test(letters) || (letters.includes('m') && !hasClock)) return hasClock ? 'date and time' : 'date';
  return hasClock ? 'clock' : undefined;
}

/** The ISO text of a count of days, unless it is beyond the calendar. A time of day that the format hides is kept. */
export function formatSerial(serial: number, style: DateStyle, startsIn1904: boolean): string | undefined {
  if (!(serial >= 0 && serial <= LAST_SERIAL)) return undefined;
  // The count from 1900 takes that for a leap year.
  const epoch = startsIn1904 ? Date.UTC(1904, 0, 1) : Date.UTC(1899, 11, serial < 60 ? 31 : 30);
  const elapsed = Math.round(serial * DAY_MS);
  const text = new Date(epoch + elapsed).toISOString().replace(/(?:\.000)?Z/, '');
  if (style === 'duration') return String(Math.floor(elapsed / 3_600_000)).padStart(2, '0') + text.slice(13);
  if (style === 'clock' && elapsed < DAY_MS) return text.slice(11);
  return style === 'date' && elapsed % DAY_MS === 0 ? text.slice(0, 10) : text;
}
