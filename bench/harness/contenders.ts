import { availableParallelism } from 'node:os';
import { dirname, join } from 'node:path';
import { BENCH, CHECKOUT, PEERS } from '../paths';
import { sqlText } from '../programs/sql';
import type { Contender } from './case';
import { programCommand } from './programs';

export const THREADS = 2;
export const KVAGG = 'kvagg';
export const DUCKDB = 'DuckDB';

// On a larger machine kvagg's default would give it more threads than the peers have.
const THREAD_LIMIT = availableParallelism() > THREADS ? ['--threads', `${THREADS}`] : [];

export function kvagg(flags: string[], options?: Partial<Contender>): Contender {
  const limit = flags.includes('--threads') ? [] : THREAD_LIMIT;
  return {
    label: KVAGG,
    command: (setting) => [
      process.execPath,
      setting.kvagg,
      ...limit,
      ...flags.map((flag) => (flag === '$table' ? (setting.table ?? '') : flag)),
      ...setting.files,
    ],
    ...options,
  };
}

/** In a query, `$file` and `$table` stand for those paths as quoted texts. */
function engine(label: string, program: string, query: string, quote = sqlText, ...args: string[]): Contender {
  return {
    label,
    isPeer: true,
    timesItself: true,
    command({ files, table = '', output }) {
      const path = files.length > 1 ? join(dirname(files[0]), '*') : files[0];
      const text = query.replaceAll('$file', () => quote(path)).replaceAll('$table', () => quote(table));
      return [...programCommand(program), PEERS, `${THREADS}`, text, output, ...args];
    },
  };
}

export const duckdb = (sql: string): Contender => engine(DUCKDB, 'duckdb', sql);

export const clickhouse = (sql: string): Contender => engine('ClickHouse', 'clickhouse', sql);

/** Neither of Polars' two engines is always the quicker. */
const polars = (code: string): Contender[] =>
  ['streaming', 'in-memory'].map((name) => engine(`Polars (${name})`, 'polars', code, JSON.stringify, name));

export interface Queries {
  duckdb: string;
  /** Missing where Polars cannot read the file. */
  polars?: string;
  clickhouse: string;
}

export const engines = (queries: Queries): Contender[] => [
  duckdb(queries.duckdb),
  ...(queries.polars ? polars(queries.polars) : []),
  clickhouse(queries.clickhouse),
];

/** Any installed program that takes the files last and prints its answer. */
export function tool(program: string, args: string[], label = program): Contender {
  return { label, command: ({ files }) => [program, ...args, ...files], isPeer: true, needs: program };
}

/** Feeds a contender through a real pipe. */
export function piped(contender: Contender): Contender {
  return {
    ...contender,
    command: (setting) => [
      'sh',
      '-c',
      'cat "$0" | "$@"',
      setting.files[0],
      ...contender.command({ ...setting, files: [] }),
    ],
  };
}

/** kvagg's decompression with nothing after it, which no change to the scan can beat. */
export const decoder: Contender = {
  label: 'Decoder alone',
  // It runs from source, where it finds the built files that the codecs load.
  command: ({ files }) => [join(CHECKOUT, 'node_modules/.bin/jiti'), join(BENCH, 'programs/decoder.ts'), ...files],
  timesItself: true,
  hasOwnAnswer: true,
};
