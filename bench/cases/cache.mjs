import { execFileSync } from 'node:child_process';
import { cpSync, rmSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { largeShards } from '../data/datasets.mjs';
import { OUTPUT } from '../paths.mjs';
import { timeRatio } from '../targets.mjs';
import { kvagg } from '../tools.mjs';
import { flagsOf, referenceOn, SUM_BY_ID1 } from './queries.mjs';

const CACHE = join(OUTPUT, 'cache');
const EARLIER_CACHE = join(OUTPUT, 'earlier-cache');
const FLAGS = flagsOf(SUM_BY_ID1);

/** kvagg does not cache a file that changed within a tick of the file system's clock, which can be two seconds. */
const SETTLING_MILLISECONDS = 2500;

const cachedRun = (files, options) => kvagg([...FLAGS, '--cache', CACHE, ...files], options);

async function cacheAllButLast(files) {
  const lastChange = Math.max(...files.map((file) => statSync(file).ctimeMs));
  await sleep(Math.max(0, lastChange + SETTLING_MILLISECONDS - Date.now()));
  const [program, ...args] = cachedRun(files.slice(0, -1)).command();
  execFileSync(program, args, { stdio: 'pipe' });
  cpSync(CACHE, EARLIER_CACHE, { recursive: true });
}

/** Without this, the last shard would be new to the first run only. */
function restoreCache() {
  rmSync(CACHE, { recursive: true });
  cpSync(EARLIER_CACHE, CACHE, { recursive: true });
}

export const cachedRerun = {
  name: 'cache',
  title: `${FLAGS.join(' ')} --cache DIR, with one shard new`,
  datasets: [largeShards],
  contenders() {
    const files = largeShards.files();
    return [
      cachedRun(files, { label: 'kvagg cached', setUp: () => cacheAllButLast(files), beforeEach: restoreCache }),
      kvagg([...FLAGS, ...files], { label: 'kvagg full' }),
      referenceOn(SUM_BY_ID1, { path: join(largeShards.path, '*.csv') }),
    ];
  },
  targets: [timeRatio('kvagg cached', ['kvagg full'], 0.1)],
};
