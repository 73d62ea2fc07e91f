// V8 compiles a function when it first runs, so the cache is taken after some typical jobs. Every start pays for
// all that is in it, so the rarer flags are left out.
const { writeFileSync } = require('node:fs');
const { bundle, load, PACKAGE_SCRIPTS } = require('../dist/load.js');

const JOBS = [
  '--by userId,country --sum cost --mean cost examples/purchases.csv'.split(' '),
  '--key col1 --count examples/ticks.txt'.split(' '),
  '--by country --sum cost -f jsonl examples/purchases.jsonl'.split(' '),
];
const EXPRESSION_JOB = ['--count', '--where', 'cost * 2 > 1.5 && !country.startsWith("U")', 'examples/purchases.csv'];

async function run(job) {
  if ((await bundle.runCommand([...job, '--skip-bad', '-q'])) !== 0) throw new Error(`kvagg ${job.join(' ')} failed`);
}

function saveCache(name) {
  const { script, cachePath } = load(name);
  writeFileSync(cachePath, script.createCachedData());
}

async function main() {
  for (const job of JOBS) await run(job);
  saveCache('bundle');
  await run(EXPRESSION_JOB);
  PACKAGE_SCRIPTS.forEach(saveCache);
}

main();
