import {
  CENTURY_PIVOT,
  STEP_DAY,
  STEP_FRACTION,
  STEP_HOUR,
  STEP_LITERAL,
  STEP_MERIDIEM,
  STEP_MINUTE,
  STEP_MONTH,
  STEP_MONTH_NAME,
  STEP_SECOND,
  STEP_SHORT_YEAR,
  STEP_YEAR,
} from '../../time-layout';
import { byteAt, isDigit, ZERO } from '../bytes';
import { dayNumber } from './iso';
import { fractionOf, isRealDate, monthAt, storeTime } from './parts';

const AM = 0x6d61;
const PM = 0x6d70;
const LOWER_CASE = 0x2020;

/** Reads a time by the steps of a `--date-format`, and declines whatever does not follow them to the letter. */
export function parseFormatted(start: usize, end: usize, steps: usize, time: usize): bool {
  let year = 0;
  let month = 1;
  let day = 1;
  let hour = 0;
  let minute = 0;
  let second = 0;
  let fraction: i64 = 0;
  let meridiem = 0;
  let at = start;
  for (let next = steps; byteAt(next) && at <= end; next += 2) {
    const step = byteAt(next);
    const argument = byteAt(next + 1);
    if (step === STEP_LITERAL) {
      if (byteAt(at++) !== argument) return false;
    } else if (step === STEP_FRACTION) {
      if (at + 1 >= end || byteAt(at) !== argument || !isDigit(byteAt(at + 1))) continue;
      let places = 0;
      for (at++; at < end && isDigit(byteAt(at)); at++) fraction += fractionOf(byteAt(at), places++);
    } else if (step === STEP_MONTH_NAME) {
      month = monthAt(at);
      at += 3;
    } else if (step === STEP_MERIDIEM) {
      meridiem = i32(load<u16>(at)) | LOWER_CASE;
      if (meridiem !== AM && meridiem !== PM) return false;
      at += 2;
    } else {
      const first = at;
      const last = min(end, at + (step === STEP_YEAR ? 4 : 2));
      let value = 0;
      for (; at < last && isDigit(byteAt(at)); at++) value = value * 10 + byteAt(at) - ZERO;
      if (i32(at - first) < argument) return false;
      if (step === STEP_YEAR) year = value;
      else if (step === STEP_SHORT_YEAR) year = value + (value < CENTURY_PIVOT ? 2000 : 1900);
      else if (step === STEP_MONTH) month = value;
      else if (step === STEP_DAY) day = value;
      else if (step === STEP_HOUR) hour = value;
      else if (step === STEP_MINUTE) minute = value;
      else if (step === STEP_SECOND) second = value;
    }
  }
  if (at !== end || !isRealDate(year, month, day) || hour > (meridiem ? 12 : 23) || minute > 59 || second > 59)
    return false;
  if (meridiem) hour = (hour % 12) + (meridiem === PM ? 12 : 0);
  storeTime(time, f64(dayNumber(year, month, day)) * 86_400 + f64(hour * 3600 + minute * 60 + second), fraction, 0, 0);
  return true;
}
