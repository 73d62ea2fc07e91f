import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdirSync, statSync, utimesSync } from 'node:fs';
import { basename } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { acquireLock, LEASE_MS } from '../../../src/io/publish/lock';
import { newOwnerToken, type Owner, parseOwnerToken } from '../../../src/io/publish/owner';
import { folderWith, namesIn, publish } from '../folders';
import { buildDriver } from './run-driver';

const hasProc = existsSync('/proc/self/stat');
const self = parseOwnerToken(newOwnerToken()) as Owner;

function plantClaim(lock: string, differences: Partial<Owner>): string {
  const claim = `${lock}/${newOwnerToken({ ...self, ...differences })}`;
  mkdirSync(claim, { recursive: true });
  return claim;
}

function start(command: string, parameters: string[]) {
  const child = spawn(command, parameters);
  onTestFinished(() => void child.kill('SIGKILL'));
  return child;
}

test('a held lock is busy, and a released one leaves nothing', async () => {
  const folder = folderWith();
  const lock = await acquireLock(`${folder}/lock`, 'the cache');
  await expect(acquireLock(`${folder}/lock`, 'the cache')).rejects.toMatchObject({
    kind: 'busy',
    message: expect.stringMatching(`process ${process.pid} .* holds the cache$`),
  });
  lock.release();
  expect(namesIn(folder)).toEqual([]);
});

test.runIf(hasProc).each([
  ['whose id is in use again', { startTime: '1' }],
  ['from before a reboot', { boot: 'earlier' }],
])('a run %s does not block', async (_, differences) => {
  const path = `${folderWith()}/lock`;
  plantClaim(path, differences);
  const lock = await acquireLock(path, 'it');
  expect(namesIn(path)).toEqual([basename(lock.folder)]);
});

test.runIf(hasProc)('a zombie does not block', async () => {
  const prefix = `${folderWith()}/out`;
  const plan = buildDriver()({ target: { prefix, shards: 1, suffix: '' }, text: '', waits: true });
  // The shell becomes a sleep, which never reaps the holder.
  const parent = start('sh', ['-c', 'exec 3<&0; "$@" <&3 & exec sleep 100', 'sh', process.execPath, ...plan]);
  await once(parent.stdout, 'data');
  const [token] = namesIn(prefix.replace(/out$/, '.out.kvagg-lock'));
  const { pid } = parseOwnerToken(token) as Owner;
  process.kill(pid, 'SIGKILL');
  await vi.waitFor(() => publish(prefix, ['a']), 20_000);
  expect(existsSync(`/proc/${pid}`)).toBe(true);
});

test.each([
  ['host', { host: 'elsewhere', boot: 'other' }],
  ['container', { namespace: '1' }],
])('a run in another %s blocks until its lease is over', async (_, differences) => {
  const path = `${folderWith()}/lock`;
  const claim = plantClaim(path, differences);
  await expect(acquireLock(path, 'it')).rejects.toThrow(/lapses within 5 minutes/);
  const lapsed = new Date(Date.now() - LEASE_MS - 1000);
  utimesSync(claim, lapsed, lapsed);
  await acquireLock(path, 'it');
  expect(existsSync(claim)).toBe(false);
});

test('the holder renews its lease', async () => {
  vi.useFakeTimers({ toFake: ['setInterval', 'clearInterval', 'Date'] });
  onTestFinished(() => void vi.useRealTimers());
  const lock = await acquireLock(`${folderWith()}/lock`, 'it');
  vi.advanceTimersByTime(2 * LEASE_MS);
  expect(Date.now() - statSync(lock.folder).mtimeMs).toBeLessThan(LEASE_MS / 10);
});

test("of the runs that race for a dead run's lock, exactly one wins", async () => {
  const folder = folderWith();
  const plan = buildDriver()({ target: { prefix: `${folder}/out`, shards: 1, suffix: '' }, text: '', waits: true });
  const dead = start(process.execPath, plan);
  await once(dead.stdout, 'data');
  dead.kill('SIGKILL');
  await once(dead, 'exit');
  const outcomes = Array.from({ length: 6 }, async () => {
    const child = start(process.execPath, plan);
    return String(await Promise.race([once(child.stdout, 'data'), once(child, 'exit').then(([code]) => code)])).trim();
  });
  expect((await Promise.all(outcomes)).sort()).toEqual(['75', '75', '75', '75', '75', 'holding']);
});
