// V8 compiles a function when it first runs, so the cache is taken after some typical jobs.
const { writeFileSync } = require('node:fs');
const { bundle, script, cachePath } = require('../dist/load.js');

const JOBS = [
  '--by userId,country --sum cost --mean cost --count --median cost --stddev cost examples/purchases.csv',
  '--key col1 --count --min col3 --sort count:desc --limit 1 examples/ticks.txt',
  '--by country --sum cost -f jsonl examples/purchases.jsonl',
];

async function main() {
  for (const job of JOBS) {
    if ((await bundle.runCommand([...job.split(' '), '--skip-bad', '-q'])) !== 0)
      throw new Error(`kvagg ${job} failed`);
  }
  writeFileSync(cachePath, script.createCachedData());
}

main();
