// What a cell looks like, as far as telling a header from data needs.

const LONGEST_NUMBER = 2000;
const LONGEST_TIME = 50;

/** In any country's spelling. Groups must be well formed, so that `10.0.0.1` and `1.2.3` are text. */
const NUMBER =
  /^[-+]?\p{Sc}?\s?[-+]?(?:(?:\d+|\d{1,3}(?:[.,\s]\d{2,3})*[.,\s]\d{3})(?:[.,]\d*)?|\.\d+)(?:[eE][-+]?\d+)?\s?\p{Sc}?$/u;
/** A size or a share, as `df -h` prints them. */
const MEASURE = /^\d+(?:[.,]\d+)?(?:%|[KMGTP]i?B?)$/;
const MONTH = '(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*';
const DATE = String.raw`\d{4}[-/]\d\d?[-/]\d\d?|\d\d?[-/]\d\d?[-/]\d\d(?:\d\d)?|\d\d?\.\d\d?\.\d{4}|\d\d?[-/ ]${MONTH}[-/ ]\d{4}|${MONTH} \d\d?,? \d{4}`;
const TIME = new RegExp(
  String.raw`^(?:(?:[a-z]{3},? )?(?:${DATE})(?:$|[T :,]+)|(?=\d))(?:\d\d?:\d\d[\d:.,]*(?: ?[a-z]{1,4})?(?: ?[-+][\d:]+)?)?$`,
  'i',
);

export const looksNumeric = (cell: string): boolean => cell.length <= LONGEST_NUMBER && NUMBER.test(cell);

export function typeOfCell(cell: string): 'number' | 'time' | 'boolean' | 'text' {
  if (looksNumeric(cell) || MEASURE.test(cell)) return 'number';
  if (/^(?:true|false)$/i.test(cell)) return 'boolean';
  return cell.length <= LONGEST_TIME && /\d/.test(cell) && TIME.test(cell) ? 'time' : 'text';
}

/** Unlike a number, a date or an address. */
export const isWord = (cell: string): boolean => !/^[-+[(]?\d/.test(cell) && /\p{L}/u.test(cell);

export function areConsecutiveYears(cells: string[]): boolean {
  if (cells.length < 2 || !cells.every((cell) => /^(?:1[89]|2[01])\d\d$/.test(cell))) return false;
  return [1, -1].some((step) => cells.every((cell, i) => Number(cell) === Number(cells[0]) + i * step));
}

/** Whether a row has two cells or more, and all of them are words or a run of years. */
export function mayBeHeader(cells: string[]): boolean {
  const filled = cells.filter((cell) => cell !== '');
  const others = filled.filter((cell) => !isWord(cell));
  return filled.length > 1 && (others.length === 0 || areConsecutiveYears(others));
}
