import { execFileSync } from 'node:child_process';
import { createReadStream, createWriteStream, existsSync, mkdirSync, readdirSync, renameSync, rmSync } from 'node:fs';
import { basename, join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { createGzip } from 'node:zlib';
import { DATA } from '../paths.mjs';
import { seededRandom } from './random.mjs';
import * as shapes from './shapes.mjs';
import { writeTextFile } from './text-file.mjs';

const SEED = 108;
const MILLION = 1_000_000;

function file(name, shape, rows) {
  const path = join(DATA, name);
  return { path, files: () => [path], write: (to) => writeTextFile(to, { ...shape(seededRandom(SEED)), rows }) };
}

function shards(name, count, rows) {
  const path = join(DATA, name);
  const pad = (number) => String(number).padStart(5, '0');
  return {
    path,
    files: () =>
      readdirSync(path)
        .sort()
        .map((shard) => join(path, shard)),
    write(to) {
      mkdirSync(to);
      const shape = shapes.groupBy(seededRandom(SEED));
      for (let shard = 0; shard < count; shard++) {
        writeTextFile(join(to, `output-${pad(shard)}-of-${pad(count)}.csv`), { ...shape, rows });
      }
    },
  };
}

function gzipped(source) {
  const path = `${source.path}.gz`;
  return {
    path,
    files: () => [path],
    async write(to) {
      await generate(source);
      await pipeline(createReadStream(source.path), createGzip(), createWriteStream(to));
    },
  };
}

export const rows10k = file('rows-10k.csv', shapes.groupBy, 10_000);
export const rows1m = file('rows-1m.csv', shapes.groupBy, MILLION);
export const rows10m = file('rows-10m.csv', shapes.groupBy, 10 * MILLION);
export const rows10mGzip = gzipped(rows10m);
export const strayQuotes = file('stray-quotes-10m.csv', shapes.strayQuotes, 10 * MILLION);
export const badRows = file('bad-rows-10m.csv', shapes.badRows, 10 * MILLION);
export const jsonLines = file('rows-5m.jsonl', shapes.groupByJson, 5 * MILLION);
export const quotedText = file('quoted-5m.csv', shapes.quotedText, 5 * MILLION);
export const events = file('events-10m.csv', shapes.events, 10 * MILLION);
export const distinctKeys = file('keys-20m.csv', shapes.distinctKeys, 20 * MILLION);
export const ticks = file('ticks-5m.txt', shapes.ticks, 5 * MILLION);
export const smallShards = shards('shards-3000', 3000, 1000);
export const largeShards = shards('shards-100', 100, MILLION);

/**
 * Writes a data set unless it is there, so delete the old one after changing a shape.
 * The rename keeps an interrupted one from passing for whole.
 */
export async function generate(dataset) {
  if (existsSync(dataset.path)) return;
  console.error(`Generating ${basename(dataset.path)}`);
  const staged = `${dataset.path}.partial`;
  mkdirSync(DATA, { recursive: true });
  rmSync(staged, { recursive: true, force: true });
  await dataset.write(staged);
  renameSync(staged, dataset.path);
  // Otherwise the kernel would write the new pages back during the timed runs.
  execFileSync('sync', dataset.files());
}

/** Brings a data set into the page cache, so that no tool pays for the disk. */
export function preload(dataset) {
  execFileSync('cat', dataset.files(), { stdio: 'ignore' });
}
