// Runs the properties of the readers and writers in rounds, each with a fresh seed: npm run fuzz -- [SECONDS] [SEED]
// A round is a process of its own, which frees its kernel memory and lets a hang inside the kernel be stopped.
import { spawnSync } from 'node:child_process';
import { randomInt } from 'node:crypto';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

const SCALE = 10;
const HANG_SECONDS = 600;
const VITEST = ['node_modules/vitest/vitest.mjs', 'run', '--pool=threads', '--reporter=dot', '--testTimeout=0'];
const PROPERTIES = [
  'test/kernel/',
  'test/io/codecs/formats',
  'test/io/read/splits',
  'test/io/read/parquet',
  'test/io/read/workbook',
  'test/io/formats/python',
  'test/io/formats/line-logs',
  'test/io/formats/written-records',
  'test/io/output/round-trip',
];

const [seconds = 300, firstSeed = randomInt(2 ** 30)] = process.argv.slice(2).map(Number);
const folder = mkdtempSync(join(tmpdir(), 'kvagg-fuzz-'));
const countsFile = join(folder, 'counts');
writeFileSync(countsFile, '');

function passesRound(seed) {
  console.log(`seed ${seed}`);
  const { status, error, stdout, stderr } = spawnSync(process.execPath, [...VITEST, ...PROPERTIES], {
    env: { ...process.env, KVAGG_FUZZ_SEED: seed, KVAGG_FUZZ_SCALE: SCALE, KVAGG_FUZZ_COUNTS: countsFile },
    encoding: 'utf8',
    maxBuffer: Infinity,
    timeout: HANG_SECONDS * 1000,
    killSignal: 'SIGKILL',
  });
  if (status === 0) return true;
  const outcome = error?.code === 'ETIMEDOUT' ? `hung for ${HANG_SECONDS} s` : 'failed';
  console.error(`${stdout}${stderr}The round ${outcome}. To repeat it: npm run fuzz -- 0 ${seed}`);
  return false;
}

const deadline = Date.now() + seconds * 1000;
let seed = firstSeed;
let passes = passesRound(seed);
while (passes && Date.now() < deadline) passes = passesRound(++seed);

const counts = new Map();
for (const line of readFileSync(countsFile, 'utf8').split('\n').filter(Boolean)) {
  const [name, cases] = line.split('\t');
  counts.set(name, (counts.get(name) ?? 0) + Number(cases));
}
for (const [name, cases] of counts) console.log(`${String(cases).padStart(9)}  ${name}`);
rmSync(folder, { recursive: true });
process.exitCode = passes ? 0 : 1;
