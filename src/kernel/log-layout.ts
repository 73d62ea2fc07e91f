// The columns of the logs that the kernel parses. Compiled into it too, so this file holds nothing but integer constants.

export const ACCESS_LOG = 0;
export const VHOST = 0;
export const IP = 1;
export const USER = 2;
export const REQUEST_TIME = 3;
export const METHOD = 4;
export const REQUEST_URL = 5;
export const PATH = 6;
export const PROTOCOL = 7;
export const STATUS = 8;
export const BYTES = 9;
export const REFERER = 10;
export const AGENT = 11;
export const FIRST_EXTRA = 12;
/** A line with more does not fit its format. */
export const MAX_LOG_COLUMNS = 1000;

export const SYSLOG = 1;
export const MESSAGE_TIME = 0;
export const HOST = 1;
export const PROGRAM = 2;
export const PID = 3;
export const MESSAGE = 4;
export const FACILITY = 5;
export const SEVERITY = 6;
/** The names of the severities come before those of the facilities. */
export const SEVERITIES = 8;
/** The space that a row needs for a time that is given its year. */
export const DATED_TIME_BYTES = 32;
