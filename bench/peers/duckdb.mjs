// Usage: node duckdb.mjs THREADS SQL OUTPUT
import { createRequire } from 'node:module';
import { PEERS } from '../paths.mjs';

const [threads, sql, output] = process.argv.slice(2);
const { DuckDBInstance } = createRequire(`${PEERS}/`)('@duckdb/node-api');

// Answers are compared in any order, so DuckDB need not pay for keeping one.
const instance = await DuckDBInstance.create(':memory:', { threads, preserve_insertion_order: 'false' });
const connection = await instance.connect();
await connection.run(`COPY (${sql}) TO '${output.replaceAll("'", "''")}' (FORMAT csv, HEADER)`);
