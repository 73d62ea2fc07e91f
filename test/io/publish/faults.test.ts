import { spawnSync } from 'node:child_process';
import { cpSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { messageOf } from '../../../src/common/errors';
import { folderWith, namesIn, publish, resolve } from '../folders';
import type { Plan } from './driver';
import { buildDriver } from './run-driver';

// Old and new shards have the same size, so only their content tells them apart.
const contents = (text: string, shards: number) => Array.from({ length: shards }, (_, shard) => text + shard);

function readBack(folder: string): string {
  try {
    return String(resolve([folder], { allowEmpty: true }).map(({ path }) => readFileSync(path, 'utf8')));
  } catch (error) {
    return messageOf(error).includes('--allow-incomplete') ? 'refused' : messageOf(error);
  }
}

describe.each(['kill', 'fail'] as const)('%s at every step', (kind) => {
  test.each([
    { name: 'a smaller set', before: 3, after: 2 },
    { name: "over another tool's set of the same size", before: 2, after: 2, isForeign: true },
    { name: 'one file in place of shards', before: 2, after: 0 },
  ])('of publishing $name', async ({ before, after, isForeign }) => {
    const driver = buildDriver();
    const oldSet = String(contents('old', before));
    const newSet = String(contents('new', after || 1));

    async function run(fault?: Plan['fault']) {
      const folder = folderWith();
      const target = { prefix: `${folder}/out`, shards: after, suffix: '' };
      await publish(target.prefix, contents('old', before));
      if (isForeign) rmSync(`${folder}/.out.kvagg.manifest`);
      const child = spawnSync(process.execPath, driver({ target, text: 'new', fault }), { encoding: 'utf8' });
      return { folder, ...child };
    }

    const clean = await run();
    const outcomes = new Set<string>();
    for (let step = 0; step < Number(clean.stderr); step++) {
      const { folder, status, signal, stderr } = await run({ kind, step });
      const outcome = readBack(folder);
      outcomes.add(outcome);
      if (kind === 'kill') expect(signal).toBe('SIGKILL');
      else if (status === 0) expect(outcome).toBe(newSet);
      else {
        expect([status, stderr]).toEqual([1, expect.stringMatching(/^cannot .*out.*: no space left on device/)]);
        expect(namesIn(folder)).not.toContain('.out.kvagg-lock');
        if (!stderr.includes('may be incomplete')) expect(outcome).toBe(oldSet);
      }

      await publish(`${folder}/out`, after > 0 ? contents('new', after) : 'new0');
      expect(readBack(folder)).toBe(newSet);
      expect(namesIn(folder)).toEqual(namesIn(clean.folder));
    }
    expect(outcomes).toEqual(new Set([oldSet, 'refused', newSet]));
  });
});

describe.each(['kill', 'fail'] as const)('%s at every step of a partitioned run', (kind) => {
  test.each([
    { name: 'folders', prefix: 'out', shards: 1 },
    { name: 'a template', prefix: 'sales-{k}.csv', shards: 0 },
  ])('into $name', ({ prefix, shards }) => {
    const driver = buildDriver();
    function run(folder: string, text: string, fault?: Plan['fault']) {
      const target = { prefix: `${folder}/${prefix}`, shards, suffix: '', partitionBy: ['k'] };
      // One partition goes, one is replaced and one is new.
      const partitions = text === 'old' ? ['a', 'b'] : ['b', 'c'];
      return spawnSync(process.execPath, driver({ target, text, partitions, fault }), { encoding: 'utf8' });
    }
    // A stale partition's empty folder that cannot be removed fails no run.
    const treeOf = (folder: string) =>
      readdirSync(folder, { recursive: true, encoding: 'utf8' })
        .filter((name) => kind === 'kill' || name !== 'k=a')
        .sort();

    const [old, clean] = [folderWith(), folderWith()];
    run(old, 'old');
    run(clean, 'old');
    const steps = Number(run(clean, 'new').stderr);
    const outcomes = new Set<string>();
    for (let step = 0; step < steps; step++) {
      const folder = folderWith();
      cpSync(old, folder, { recursive: true });
      const { status } = run(folder, 'new', { kind, step });
      outcomes.add(readBack(folder));
      if (status === 0) expect(readBack(folder)).toBe('new0,new0');

      expect(run(folder, 'new').status).toBe(0);
      expect([readBack(folder), treeOf(folder)]).toEqual(['new0,new0', treeOf(clean)]);
    }
    expect(outcomes).toEqual(new Set(['old0,old0', 'refused', 'new0,new0']));
  });
});
