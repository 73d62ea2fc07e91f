// A grouping is described once and translated for each tool, so that all are asked the same thing.
import { duckdb, kvagg, polars, sqlText } from '../tools.mjs';

export const SUM_BY_ID1 = { by: ['id1'], aggregates: [['sum', 'v1']] };
export const ALL_DISTINCT = {
  by: ['id1', 'id2', 'id3', 'id4', 'id5', 'id6'],
  aggregates: [['sum', 'v3'], ['count']],
};

export function flagsOf({ by, aggregates }) {
  return ['--by', by.join(), ...aggregates.flatMap(([name, ...columns]) => [`--${name}`, ...columns])];
}

export function sqlOf({ by, aggregates }, path) {
  const results = aggregates.map(([name, column = '*']) => `${name}(${column}) AS ${name}`);
  return `SELECT ${[...by, ...results].join(', ')} FROM ${sqlText(path)} GROUP BY ALL`;
}

/** The positions in a result of the columns that the peers compute in floating point: those made from `v3`. */
export function floatColumnsOf({ by, aggregates }) {
  return aggregates.flatMap(([, column], index) => (column === 'v3' ? [by.length + index] : []));
}

export const kvaggOn = (query, { path }, flags = [], options = {}) =>
  kvagg([...flagsOf(query), ...flags, path], options);
export const duckdbOn = (query, { path }, options) => duckdb(sqlOf(query, path), options);
export const polarsOn = (query, { path }, engine) => polars({ ...query, path, engine }, { label: `Polars ${engine}` });

/** DuckDB, run only so that there is an answer to compare with. */
export const referenceOn = (query, dataset, options) => duckdbOn(query, dataset, { once: true, ...options });
