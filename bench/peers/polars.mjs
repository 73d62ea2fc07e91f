// Usage: node polars.mjs THREADS QUERY OUTPUT, where QUERY is JSON: { path, by, aggregates, engine }.
// With no path it only starts and writes one row.
import { createRequire } from 'node:module';
import { PEERS } from '../paths.mjs';

const [threads, query, output] = process.argv.slice(2);
const { path, by, aggregates, engine } = JSON.parse(query);

// Polars takes its thread count from nowhere else.
process.env.POLARS_MAX_THREADS = threads;
const pl = createRequire(`${PEERS}/`)('nodejs-polars');

const METHODS = { sum: 'sum', mean: 'mean', median: 'median', stddev: 'std' };
const toExpression = ([name, column]) => (name === 'count' ? pl.len() : pl.col(column)[METHODS[name]]()).alias(name);

if (path === undefined) {
  pl.DataFrame({ state: ['ready'] }).writeCSV(output);
} else {
  const rows = path.endsWith('.jsonl') ? pl.scanJson(path) : pl.scanCSV(path);
  // Answers are compared in any order, so Polars need not pay for keeping one.
  const groups = rows.groupBy(by, { maintainOrder: false }).agg(...aggregates.map(toExpression));
  if (engine === 'streaming') groups.sinkCSV(output, { maintainOrder: false }).collectSync({ engine });
  else groups.collectSync({ engine }).writeCSV(output);
}
