import { DATED_TIME_BYTES, MESSAGE_TIME } from '../../log-layout';
import { TIME_FIELDS } from '../../time-layout';
import { byteAt, isDigit, MINUS, POINT, SPACE, ZERO } from '../bytes';
import { parseIso } from '../times/iso';
import { isRealDate, monthAt, secondOfDayAt } from '../times/parts';
import { isUsed, putText } from './row';
import { find, skipDigits } from './search';

const UPPER_T = 84;
const DATE_LENGTH: usize = 10;
const CLOCK_LENGTH: usize = 8;
const LONGEST_CLOCK: usize = DATED_TIME_BYTES - DATE_LENGTH - 1;
const LEAP_YEAR = 2000;
const PARSED_TIME = memory.data(TIME_FIELDS * 8, 8);

/** A line is of `latestYear`, or of the year before if it would be past this date (as month * 100 + day) and second. */
let latestYear = 0;
let latestDate = 0;
let latestSecond = 0;
let buffer: usize = 0;

/** With a date of 0, every line is of that year. */
export function setLatestTime(year: i32, date: i32, second: i32, timesBuffer: usize): void {
  latestYear = year;
  latestDate = date;
  latestSecond = second;
  buffer = timesBuffer;
}

function yearOf(month: i32, day: i32, second: i32): i32 {
  if (latestDate === 0) return latestYear;
  const date = month * 100 + day;
  let year = latestYear - i32(date > latestDate || (date === latestDate && second > latestSecond));
  while (year > 0 && !isRealDate(year, month, day)) year--;
  return year;
}

function writeTwoDigits(at: usize, value: i32): void {
  store<u8>(at, ZERO + value / 10);
  store<u8>(at + 1, ZERO + (value % 10));
}

function putDated(year: i32, month: i32, day: i32, clock: usize, clockLength: usize): void {
  writeTwoDigits(buffer, year / 100);
  writeTwoDigits(buffer + 2, year % 100);
  store<u8>(buffer + 4, MINUS);
  writeTwoDigits(buffer + 5, month);
  store<u8>(buffer + 7, MINUS);
  writeTwoDigits(buffer + 8, day);
  store<u8>(buffer + DATE_LENGTH, UPPER_T);
  const copy = buffer + DATE_LENGTH + 1;
  for (let i: usize = 0; i < clockLength; i++) store<u8>(copy + i, byteAt(clock + i));
  putText(MESSAGE_TIME, buffer, copy + clockLength);
  buffer += DATED_TIME_BYTES;
}

/** Takes a time such as `Mar  4 10:15:00`, rewritten as ISO 8601 with a year. Gives its end, or 0 if there is none. */
export function parseYearlessTime(start: usize, end: usize): usize {
  const month = monthAt(start);
  if (month === 0 || byteAt(start + 3) !== SPACE) return 0;
  let at = start + 4 + usize(byteAt(start + 4) === SPACE);
  if (!isDigit(byteAt(at))) return 0;
  let day = byteAt(at++) - ZERO;
  if (isDigit(byteAt(at))) day = day * 10 + byteAt(at++) - ZERO;
  const clock = at + 1;
  if (byteAt(at) !== SPACE || clock + CLOCK_LENGTH > end || !isRealDate(LEAP_YEAR, month, day)) return 0;
  const second = secondOfDayAt(clock);
  let clockEnd = clock + CLOCK_LENGTH;
  if (byteAt(clockEnd) === POINT && isDigit(byteAt(clockEnd + 1))) clockEnd = skipDigits(clockEnd + 1);
  if (second < 0 || clockEnd - clock > LONGEST_CLOCK) return 0;
  if (isUsed(MESSAGE_TIME)) putDated(yearOf(month, day, second), month, day, clock, clockEnd - clock);
  return clockEnd;
}

/** Takes an ISO time, which may have a space for its `T`. Gives its end, or 0 if there is none. */
export function parseIsoTime(start: usize, end: usize): usize {
  const timeEnd = find(start + DATE_LENGTH + 1, end, SPACE);
  if (timeEnd <= start + DATE_LENGTH || !parseIso(start, timeEnd, PARSED_TIME)) return 0;
  putText(MESSAGE_TIME, start, timeEnd);
  return timeEnd;
}
