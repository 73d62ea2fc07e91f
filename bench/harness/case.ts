import type { Dataset } from '../data/dataset';
import type { Layout } from '../programs/rows';

/** What a command is run with. */
export interface Setting {
  files: string[];
  /** The path of the case's table, if it joins one. */
  table?: string;
  /** Where its answer goes. Anything else that it writes is named after this. */
  output: string;
  /** The command of the build that is being timed. */
  kvagg: string;
}

/** One command to be timed. */
export interface Contender {
  /** Unique within its case. */
  label: string;
  command(setting: Setting): string[];
  /** If it is not the case's. */
  input?: Dataset;
  /** Left out by --no-peers. */
  isPeer?: boolean;
  /** A program without which it is skipped. */
  needs?: string;
  /** It writes its own answer, and prints the seconds that count. Otherwise it prints its answer, and is timed whole. */
  timesItself?: boolean;
  /** It is asked something else than kvagg, so its answer is not compared. */
  hasOwnAnswer?: boolean;
  /** Untimed preparation, before the first run and before every run. */
  setUp?(setting: Setting): Promise<void>;
  beforeEach?(setting: Setting): void;
}

export interface Case {
  name: string;
  /** The job, in words for docs/performance.md. */
  title: string;
  input: Dataset;
  table?: Dataset;
  /** Its flags, or a contender where flags are not enough. */
  kvagg: string[] | Contender;
  /** The yardstick is the fastest of these. */
  against: Contender[];
  /** Run once, for an answer to compare or a figure to show. */
  beside?: Contender[];
  /** The most that kvagg's time over the yardstick's should be. */
  target?: number;
  /** The most that kvagg's peak memory should be. */
  maxMegabytes?: number;
  /** The most that kvagg's peak memory over the yardstick's should be. */
  memoryTarget?: number;
  answer?: Layout;
  /** If the usual number does not suit. */
  runs?: number;
}

export interface Group {
  name: string;
  /** The groups with one heading make one table. */
  heading: string;
  /** Its cases count in the geometric mean, and should need no more memory than DuckDB. */
  isWorkload?: boolean;
  cases: Case[];
}
