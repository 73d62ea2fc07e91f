// Usage: jiti parquet-decoder.ts FILE COLUMN...
import { openSync, readSync, statSync } from 'node:fs';
import { reportTimeOf } from './stopwatch';

const { ParquetFile } = require('parquet-wasm/node') as typeof import('parquet-wasm/node');
const [path, ...columns] = process.argv.slice(2);
const file = openSync(path, 'r');

function read(start: number, end: number): ArrayBuffer {
  const bytes = new Uint8Array(end - start);
  readSync(file, bytes, 0, bytes.length, start);
  return bytes.buffer;
}

reportTimeOf(async () => {
  const slice = (start: number, end: number) => ({ arrayBuffer: async () => read(start, end) });
  const parquet = await ParquetFile.fromFile({ size: statSync(path).size, slice } as Blob);
  const batches = (await parquet.stream({ columns, batchSize: 1 << 14 })).getReader();
  for (let step = await batches.read(); !step.done; step = await batches.read()) step.value.free();
});
