// Durations are in seconds, and days are counted from 1970-01-01 in the Gregorian calendar.

export const MINUTE = 60;
export const HOUR = 3600;
export const DAY = 86_400;
export const WEEK = 7 * DAY;

const DAYS_IN_MONTH = new Uint8Array([0, 31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31]);
const DAYS_IN_400_YEARS = 146_097;
const DAYS_FROM_MARCH_0000 = 719_468;

export function isRealDate(year: number, month: number, day: number): boolean {
  if (month < 1 || month > 12 || day < 1) return false;
  if (day <= DAYS_IN_MONTH[month]) return true;
  return month === 2 && day === 29 && year % 4 === 0 && (year % 100 !== 0 || year % 400 === 0);
}

/** After Howard Hinnant's `days_from_civil`: years start in March, so that the leap day comes last. */
export function dayNumber(year: number, month: number, day: number): number {
  // An added 400 years keep the divisions positive.
  const years = year + (month > 2 ? 400 : 399);
  const centuries = (years / 100) | 0;
  const daysBeforeMonth = ((153 * (month > 2 ? month - 3 : month + 9) + 2) / 5) | 0;
  const leapDays = (years >> 2) - centuries + (centuries >> 2);
  return years * 365 + leapDays + daysBeforeMonth + day - 1 - DAYS_IN_400_YEARS - DAYS_FROM_MARCH_0000;
}

const dateOf = (day: number): Date => new Date(day * DAY * 1000);
const twoDigits = (value: number): string => String(value).padStart(2, '0');

export const nameDay = (day: number): string => dateOf(day).toISOString().split('T')[0];
export const nameMonth = (day: number): string => nameDay(day).slice(0, -'-01'.length);
export const nameYear = (day: number): string => nameDay(day).slice(0, -'-01-01'.length);
export const nameQuarter = (day: number): string =>
  `${nameYear(day)}-Q${Math.floor(dateOf(day).getUTCMonth() / 3) + 1}`;

/** An ISO week belongs to the year of its Thursday. */
export function nameWeek(day: number): string {
  const daysSinceMonday = (dateOf(day).getUTCDay() + 6) % 7;
  const thursday = day - daysSinceMonday + 3;
  const newYear = dayNumber(dateOf(thursday).getUTCFullYear(), 1, 1);
  return `${nameYear(thursday)}-W${twoDigits(Math.floor((thursday - newYear) / 7) + 1)}`;
}

/** Formats seconds as `HH:MM:SS`. */
export function nameClock(seconds: number): string {
  return [Math.floor(seconds / HOUR), Math.floor(seconds / MINUTE) % 60, seconds % 60].map(twoDigits).join(':');
}
