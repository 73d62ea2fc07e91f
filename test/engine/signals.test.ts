import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { setTimeout as sleep } from 'node:timers/promises';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { BIN, folderWith, start } from '../support/command';

let data = '';

beforeAll(() => {
  data = mkdtempSync(`${tmpdir()}/kvagg-test-`);
  const row = (i) => `${(i * 7919) % 1_000_003},${i % 9000},${new Date(1.7e12 + i * 7000).toISOString()}\n`;
  writeFileSync(`${data}/many.csv`, `id,k,ts\n${Array.from({ length: 1_000_000 }, (_, i) => row(i)).join('')}`);
  writeFileSync(`${data}/two.csv`, 'ts\n2023-11-14T22:13:20Z\n2024-01-01T00:00:00Z\n');
  // It tells the test that the last record has been read, so the signal falls in a later stage.
  writeFileSync(`${data}/last.csv`, 'id,k,ts\n0,0,2024-01-01T00:00:00Z\n');
});
afterAll(() => rmSync(data, { recursive: true }));

const MARK = 'globalThis.process.stderr.write("!")';
const AFTER_READING = ['--where', `id != 0 || ts != "2024-01-01T00:00:00Z" || ${MARK}`, 'many.csv', 'last.csv'];
const WHILE_READING = ['--where', `!ts.startsWith("2023-11-14T22:13:20") || ${MARK}`];

test.for([
  ['reading', '--by id --count many.csv many.csv many.csv', WHILE_READING],
  ['selecting', '--select * many.csv many.csv many.csv', WHILE_READING],
  ['joining', '--join many.csv --on id --by many.k --count many.csv many.csv', WHILE_READING],
  ['describing', '--describe --by id many.csv', WHILE_READING],
  ['printing a description', '--describe --by k', AFTER_READING],
  ['merging groups', '--by id,k --median k --first ts', AFTER_READING],
  ['merging sessions', '--by k,ts:gap=1s --first id', AFTER_READING],
  ['filling', '--by ts:1s --count --fill two.csv', WHILE_READING],
  ['pivoting', '--by id --pivot ts:month --count', AFTER_READING],
  ['sorting', '--select * --sort -ts,id', AFTER_READING],
  ['dropping repeats', '--select * --sort id --distinct', AFTER_READING],
  ['running a sequence', '--by id --count --running count --moving count:9', AFTER_READING],
  ['subtotals', '--by id,k --count --subtotals', AFTER_READING],
  ['asserting', '--by id --first ts --assert first_ts.trim()', AFTER_READING],
  ['writing partitions', '--by k,id --count --partition-by k', AFTER_READING],
  ['writing Parquet', '--select * -f parquet', AFTER_READING],
  ['writing a workbook', '--select * -f xlsx', AFTER_READING],
])('a signal while %s ends the run, and nothing is published', async ([, job, marking], context) => {
  const folder = folderWith(context, { 'out-00000-of-00001': 'old' });
  const words = [...job.split(' '), ...marking, '-j', '1', '-o', `${folder}/out`];
  const { child, done } = start(BIN, words, { cwd: data, env: { TMPDIR: folder } });
  await Promise.race([new Promise((resolve) => child.stderr.once('data', resolve)), done]);
  await sleep(50);
  child.kill('SIGTERM');
  const { code, signal, stderr } = await done;
  expect([signal ?? code, stderr]).toEqual([expect.toBeOneOf([143, 'SIGTERM']), expect.stringMatching(/^!/)]);
  expect(readdirSync(folder)).toEqual(['out-00000-of-00001']);
  expect(readFileSync(`${folder}/out-00000-of-00001`, 'utf8')).toBe('old');
});
