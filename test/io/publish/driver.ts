// Run as a child process by the tests: publishes, with one call into node:fs sabotaged if the plan says so.
import fs from 'node:fs';
import { constants } from 'node:os';
import { KvaggError } from '../../../src/common/errors';
import { beginPublication } from '../../../src/io/publish/publication';
import type { OutputTarget } from '../../../src/io/publish/target';

export interface Plan {
  target: OutputTarget;
  /** Each shard gets this text, followed by its number. */
  text: string;
  /** The values of the one column that the target is partitioned by. */
  partitions?: string[];
  fault?: { kind: 'kill' | 'fail'; step: number };
  /** Holds the lock until standard input ends. */
  waits?: boolean;
}

const CHANGING_CALLS = [
  'mkdirSync',
  'openSync',
  'writeSync',
  'fsyncSync',
  'renameSync',
  'unlinkSync',
  'utimesSync',
  'rmSync',
  'rmdirSync',
] as const;

const { target, text, partitions, fault, waits }: Plan = JSON.parse(process.argv[2]);
let steps = 0;

for (const name of CHANGING_CALLS) {
  const real = fs[name] as (...parameters: unknown[]) => unknown;
  Object.assign(fs, {
    [name](...parameters: unknown[]) {
      if (steps++ !== fault?.step) return real(...parameters);
      if (fault.kind === 'kill') process.kill(process.pid, 'SIGKILL');
      throw Object.assign(new Error(name), { code: 'ENOSPC', errno: -constants.errno.ENOSPC });
    },
  });
}

async function publish(): Promise<void> {
  const publication = await beginPublication(target);
  if (waits) {
    console.log('holding');
    await new Promise((resolve) => process.stdin.on('end', resolve).resume());
  }
  for (const partition of partitions?.map((value) => [value]) ?? [undefined])
    for (let shard = 0; shard < Math.max(target.shards, 1); shard++)
      await publication.write({ partition, shard }, Buffer.from(text + shard));
  await publication.commit();
}

publish().then(
  () => console.error(steps),
  (error) => {
    process.exitCode = error instanceof KvaggError ? (error.kind === 'busy' ? 75 : 1) : 70;
    console.error(error.message);
  },
);
