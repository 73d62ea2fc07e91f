import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const BENCH = fileURLToPath(new URL('.', import.meta.url));
export const KVAGG = join(BENCH, '..', 'bin', 'kvagg.js');

const WORK = join(BENCH, '.work');
export const DATA = join(WORK, 'data');
export const PEERS = join(WORK, 'peers');
export const OUTPUT = join(WORK, 'output');
export const REPORT = join(WORK, 'report.md');
