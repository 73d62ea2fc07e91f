import { spawnSync } from 'node:child_process';
import { mkdtempSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterEach, beforeEach, expect, test } from 'vitest';
import { CPUS_PER_NODE, MAX_ARRAY_SIZE, NODES } from './slurm-config';

let folder: string;

beforeEach(() => {
  folder = mkdtempSync(join(tmpdir(), 'kvagg-job-'));
});

afterEach(() => rmSync(folder, { recursive: true }));

function runArray(tasks: number, script: string) {
  const args = ['--wait', `--array=0-${tasks - 1}`, '--output=task-%a'];
  return spawnSync('sbatch', args, { cwd: folder, input: `#!/bin/sh\n${script}\n`, encoding: 'utf8', timeout: 60_000 });
}

test('a job array runs on both nodes', () => {
  const tasks = NODES.length * CPUS_PER_NODE;
  // Each task holds its processor until all have started, so one node cannot take them all.
  const script = `echo "$SLURMD_NODENAME"; until [ "$(ls | wc -l)" -eq ${tasks} ]; do sleep 0.1; done`;

  expect(runArray(tasks, script)).toMatchObject({ status: 0, stderr: '' });

  const nodesUsed = readdirSync(folder).map((name) => readFileSync(join(folder, name), 'utf8').trim());
  expect(nodesUsed).toHaveLength(tasks);
  expect(new Set(nodesUsed)).toEqual(new Set(NODES));
});

test('a job array beyond the size limit is refused', () => {
  const { status, stderr } = runArray(MAX_ARRAY_SIZE + 1, 'true');

  expect(status).toBe(1);
  expect(stderr).toContain('Invalid job array specification');
});
