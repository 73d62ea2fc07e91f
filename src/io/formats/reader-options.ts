/** How a format's reader is to read. What is left out is detected. */
export interface ReaderOptions {
  delimiter?: string;
  /** One ASCII character, or empty for none. */
  quote?: string;
  escape?: string;
  backslash?: boolean;
  comment?: string;
  /** Names that help to find a sheet or a header, while the job's columns are not yet known. */
  soughtColumns?: string[];
  header?: boolean;
  /** The columns' names, in place of any that a header gives. */
  columns?: string[];
  skipLines?: number;
  skipFooter?: number;
  ragged?: boolean;
  /** The path of the array of records inside a JSON object. */
  records?: string;
  verbatim?: boolean;
  encoding?: string;
  /** Only the lines that match are read, and its named groups are columns. */
  regex?: string;
  /** For the times of a log that leaves it out. */
  year?: number;
  maxRecord?: number;
  /** The header rule has to know a null and a number when it sees one. */
  nulls?: string[];
  groupedDigits?: boolean;
}
