// V8 compiles a function when it first runs, so the cache is taken after some typical jobs. Every start pays for
// all that is in it, so the rarer flags are left out.
const { writeFileSync } = require('node:fs');
const { bundle, loaded } = require('../dist/load.js');

const JOBS = [
  '--by userId,country --sum cost --mean cost examples/purchases.csv'.split(' '),
  '--key col1 --count examples/**/tick*.txt'.split(' '),
  '--by country --sum cost -f jsonl examples/purchases.jsonl'.split(' '),
  ['--by', 'country', '--count', '--if', 'cost > 1', '--where', 'userId !== "u1"', 'examples/purchases.csv'],
];

async function main() {
  for (const job of JOBS) {
    if ((await bundle.runCommand([...job, '--skip-bad', '-q'])) !== 0) throw new Error(`kvagg ${job.join(' ')} failed`);
  }
  for (const { script, cachePath } of Object.values(loaded)) writeFileSync(cachePath, script.createCachedData());
}

main();
