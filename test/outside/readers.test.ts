// Other programs open what kvagg writes. This installs DuckDB, and needs Debian's python3-openpyxl.
import { execFileSync } from 'node:child_process';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { PACKAGES } from '../../bench/harness/peers';
import { folderWith, kvagg } from '../support/command';

const INPUT = 'k,v\n007,0.10\n=1+1,2\n007,9007199254740993\n"a\x01_x0041_ <&>",4\n';

test('DuckDB reads Parquet shards, the empty ones too', async (context) => {
  const cwd = folderWith(context);
  const job = '--by k --count --sum v --mean v --top v:1 -o out --shards 7 --suffix .parquet';
  expect((await kvagg(job, { cwd, input: INPUT })).code).toBe(0);
  const duckdb = '@duckdb/node-api';
  execFileSync('npm', ['install', '--prefix', cwd, '--no-audit', '--no-fund', `${duckdb}@${PACKAGES[duckdb]}`]);
  const { DuckDBConnection } = createRequire(join(cwd, 'index.js'))(duckdb);
  const connection = await DuckDBConnection.create();
  const result = await connection.runAndReadAll(`select * from '${cwd}/out-*.parquet' order by k limit 2`);
  expect(result.columnTypes().map(String)).toEqual(['VARCHAR', 'BIGINT', 'DECIMAL(38,1)', 'DOUBLE', 'BIGINT[]']);
  expect(result.getRowsJson()).toEqual([
    ['007', '2', '9007199254740993.1', 4503599627370497, ['9007199254740993']],
    ['=1+1', '1', '2.0', 2, ['2']],
  ]);
});

test('openpyxl reads a workbook, in which no text is a formula', async (context) => {
  const cwd = folderWith(context);
  expect((await kvagg('--by k --sum v --limit 2 -o r.xlsx --no-shards', { cwd, input: INPUT })).code).toBe(0);
  const script = `import json, openpyxl
print(json.dumps([[[c.value, c.data_type] for c in row] for row in openpyxl.load_workbook('r.xlsx').active]))`;
  expect(JSON.parse(execFileSync('/usr/bin/python3', ['-c', script], { cwd, encoding: 'utf8' })).flat()).toEqual([
    ['k', 's'],
    ['sum_v', 's'],
    ['007', 's'],
    ['9007199254740993.1', 's'],
    ['=1+1', 's'],
    [2, 'n'],
  ]);
});
