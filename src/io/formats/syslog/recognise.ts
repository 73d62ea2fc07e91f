import type { Confidence, FileStart } from '../format';
import { recogniseLog } from '../line-log/recognise';

export const SYSLOG_COLUMNS = ['time', 'host', 'program', 'pid', 'message', 'facility', 'severity'];

const PRIORITY = '<\\d{1,3}>';
const YEARLESS_TIME = '(?:Jan|Feb|Mar|Apr|May|Jun|Jul|Aug|Sep|Oct|Nov|Dec) [ \\d]?\\d \\d\\d:\\d\\d:\\d\\d(?:\\.\\d+)?';
const ISO_TIME = '\\d{4}-\\d\\d-\\d\\dT\\d\\d:\\d\\d:\\d\\d[\\d.:Z+-]*';
/** A time, and then a tag such as `app[web.1]:` with no host before it. */
export const HEROKU_PREFIX = `(${ISO_TIME}) ([a-z][\\w-]*)\\[([a-z][\\w.-]*)\\]:(?: |$)`;
const FORMS = [
  `(?:${PRIORITY})?1 (?:${ISO_TIME}|-)(?: \\S+){4} [-[]`,
  `(?:${PRIORITY})?${YEARLESS_TIME} \\S`,
  `${PRIORITY}${ISO_TIME} \\S`,
  // Many logs start with an ISO time, so it takes a host and a tag to show that one is syslog.
  `${ISO_TIME} [\\w.:-]+ [^\\s:[]+(?:\\[\\w+\\])?:(?: |$)`,
  HEROKU_PREFIX,
];
const LINE = new RegExp(`^(?:${FORMS.join('|')})`);

/** As journalctl prints them. */
export const isBootMark = (line: string): boolean =>
  /^-- (?:Boot |Reboot|No entries|(?:Logs|Journal) begin).*--$/.test(line);

export const isBetweenMessages = (line: string): boolean => /^[ \t]/.test(line) || isBootMark(line);

export const recogniseSyslog = (start: FileStart): Confidence | undefined =>
  recogniseLog({ ...start, lines: start.lines.filter((line) => !isBetweenMessages(line)) }, LINE, (name) =>
    SYSLOG_COLUMNS.includes(name),
  );
