// Usage: node function-alone.js MODULE FILE THREADS
// The least that any tool must do for a mapper: make a string of each line, call the function, and take what it gives.
import { openSync, readSync, statSync } from 'node:fs';
import { createRequire } from 'node:module';
import { isMainThread, Worker, workerData } from 'node:worker_threads';

const BLOCK_BYTES = 1 << 16;
const NEWLINE = 10;

const [module, path, threads] = process.argv.slice(2);
const share: number = isMainThread ? 0 : workerData;
if (isMainThread)
  for (let other = 1; other < Number(threads); other++)
    new Worker(process.argv[1], { argv: process.argv.slice(2), workerData: other });

const map: (line: string) => unknown = createRequire(module)(module);
const file = openSync(path, 'r');
const block = Buffer.allocUnsafe(BLOCK_BYTES);
/** Kept, so that the compiler cannot leave the work out. */
const latest: unknown[] = [];

function lineStartAfter(part: number): number {
  const position = Math.floor((statSync(path).size * part) / Number(threads));
  return part === 0
    ? 0
    : position + block.subarray(0, readSync(file, block, 0, BLOCK_BYTES, position)).indexOf(NEWLINE) + 1;
}

for (let [at, end] = [lineStartAfter(share), lineStartAfter(share + 1)]; at < end; ) {
  const length = block.lastIndexOf(NEWLINE, readSync(file, block, 0, Math.min(BLOCK_BYTES, end - at), at) - 1);
  for (const line of block.toString('utf8', 0, length).split('\n')) {
    const result = map(line);
    if (typeof (result as Generator | undefined)?.next !== 'function') latest[0] = result;
    else for (const each of result as Generator) latest[0] = each;
  }
  at += length + 1;
}
