import { readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { unsettledMs } from '../../src/io/files/file-version';

/** Waits until every file in the folder is old enough to be cached. */
export async function untilCacheable(folder) {
  const waits = readdirSync(folder).map((name) =>
    unsettledMs(statSync(join(folder, name), { bigint: true }), Date.now()),
  );
  await sleep(Math.max(...waits) + 2);
}
