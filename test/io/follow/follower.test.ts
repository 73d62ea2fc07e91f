import { execFile } from 'node:child_process';
import * as fs from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { promisify } from 'node:util';
import { gzipSync } from 'node:zlib';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { maySkip } from '../../cli/checkout';
import { following } from './following';

/** Longer than a tick of the file system's clock. */
const TICK_MS = 25;

describe('a growing file', () => {
  it('is given in whole lines', async () => {
    const { reach, append } = following(['app.log'], { 'app.log': 'a\nb' });
    expect(await reach('a')).toEqual(['a\n']);
    append('app.log', 'c\nd');
    expect(await reach('c')).toEqual(['a\nbc\n']);
  });

  it('does not keep another waiting', async () => {
    const { next, append } = following(['*.log'], { 'a.log': 'a\n', 'b.log': 'b\n' });
    await next();
    append('a.log', 'more\n');
    expect((await next()).file.path).toMatch(/b.log$/);
  });

  it('is read once under two names', async () => {
    const { at, reach, append } = following(['*.log'], { 'a.log': 'a\n' });
    fs.symlinkSync('a.log', at('current.log'));
    await reach('a');
    append('a.log', 'b\n');
    expect(await reach('b')).toEqual(['a\nb\n']);
  });

  it('is no longer waited for after an abort', async () => {
    const { reach, next, controller } = following(['a.log'], { 'a.log': 'a\n' });
    await reach('a');
    setTimeout(() => controller.abort(), TICK_MS);
    expect(await next()).toBeUndefined();
  });
});

describe('a pattern', () => {
  it("takes up new matches, even of the same content, but not the run's own", async () => {
    const isOwn = ({ path }) => path.endsWith('out.log');
    const { reach, append } = following(['*.log'], { 'day-1.log': 'a\n' }, { isOwn });
    await reach('a');
    for (const [name, text] of Object.entries({ 'day-2.log': 'a\n', 'out.log': 'own\n', 'z.log': 'z\n' }))
      append(name, text);
    expect(await reach('z')).toEqual(['a\n', 'a\n', 'z\n']);
  });

  it('reads a file that only starts like the one that it is named after', async () => {
    const { reach, append, noted } = following(['*.csv'], { 'app.csv': 'k\na\n' });
    await reach('a');
    append('app-2.csv', 'k\n');
    const reached = reach('b');
    await noted(1);
    append('app-2.csv', 'b\n');
    expect(await reached).toEqual(['k\na\n', 'k\nb\n']);
  });

  it('must match at the start, unless it may be empty', async () => {
    await expect(following(['*.log'], {}).next()).rejects.toThrow(/no files match.*--allow-empty/);
    const { reach, append } = following(['app.log'], {}, { allowEmpty: true });
    setTimeout(() => append('app.log', 'a\n'), TICK_MS);
    expect(await reach('a')).toEqual(['a\n']);
  });
});

describe.each(['app.log', 'app.log*'])('following %s', (pattern) => {
  it('loses nothing that is written to a renamed file', async () => {
    const { at, reach, append, notes } = following([pattern], { 'app.log': 'a\nb' });
    await reach('a');
    fs.renameSync(at('app.log'), at('app.log.1'));
    append('app.log', 'a\nnew\n');
    await reach('new');
    append('app.log.1', 'c\n');
    expect(await reach('c')).toEqual(['a\nbc\n', 'a\nnew\n']);
    expect(notes).toEqual([]);
  });

  it('sees a truncation after which the file has regrown, and drops the line that it cut', async () => {
    const { at, reach, notes, ended } = following([pattern], { 'app.log': 'a\nhalf' });
    await reach('a');
    fs.writeFileSync(at('app.log'), 'a\nlonger than before\n');
    expect(await reach('longer')).toEqual(['a\n', 'a\nlonger than before\n']);
    expect(ended).toEqual(['app.log']);
    expect(notes).toEqual([expect.stringContaining('may be missed'), expect.stringContaining('middle of a line')]);
  });

  it.for([
    ['app.log.1', (text) => text],
    ['app.log.1.gz', gzipSync],
  ])('takes from %s only what it missed before a truncation', async ([name, encode]) => {
    const { at, reach, append } = following([pattern], { 'app.log': 'a\nb' });
    await reach('a');
    await sleep(TICK_MS);
    append(name, encode('a\nbc\nmissed\n'));
    fs.writeFileSync(at('app.log'), 'new\n');
    await reach('new');
    append('app.log', 'last\n');
    expect(await reach('last')).toEqual(['a\nbc\nmissed\n', 'new\nlast\n']);
  });
});

it('takes nothing from an older copy with the same header', async () => {
  const { at, reach } = following(['app.log'], { 'app.log.1': 'k\nold\n', 'app.log': 'k\n' });
  await reach('k');
  fs.writeFileSync(at('app.log'), 'new\n');
  expect(await reach('new')).toEqual(['k\n', 'new\n']);
});

it('skips the hole left by a writer that does not append', async () => {
  const { at, reach } = following(['app.log'], { 'app.log': 'first\n' });
  await reach('first');
  fs.writeFileSync(at('app.log'), '\0\0\0\0\0\0second\n');
  expect(await reach('second')).toEqual(['first\n', 'second\n']);
});

it('notes a vanished file once, and takes it up again', async () => {
  const { at, reach, append, noted, notes } = following(['app.log'], { 'app.log': 'a\n' });
  await reach('a');
  fs.rmSync(at('app.log'));
  await noted(1);
  append('app.log', 'b\n');
  expect(await reach('b')).toEqual(['a\n', 'b\n']);
  expect(notes).toEqual(['app.log is gone; it will be read if it returns']);
});

it('ends a deleted file once it is quiet, with its last line', async () => {
  const { at, reach, append, ended } = following(['app.log'], { 'app.log': 'a\nlast' });
  await reach('a');
  fs.rmSync(at('app.log'));
  append('app.log', 'b\n');
  await reach('b');
  vi.setSystemTime(Date.now() + 10_000);
  onTestFinished(() => void vi.useRealTimers());
  expect(await reach('last')).toEqual(['a\nlast', 'b\n']);
  expect(ended).toEqual(['app.log']);
});

/** What logrotate does under `rotate 9`, `compress` and `delaycompress`. */
function imitateLogrotate(log, way) {
  for (let n = 8; n > 1; n--)
    if (fs.existsSync(`${log}.${n}.gz`)) fs.renameSync(`${log}.${n}.gz`, `${log}.${n + 1}.gz`);
  if (fs.existsSync(`${log}.1`)) {
    fs.writeFileSync(`${log}.2.gz`, gzipSync(fs.readFileSync(`${log}.1`)));
    fs.rmSync(`${log}.1`);
  }
  (way === 'create' ? fs.renameSync : fs.copyFileSync)(log, `${log}.1`);
  fs.writeFileSync(log, '');
}

async function runLogrotate(log, way) {
  const [config, state] = ['config', 'state'].map((name) => log.replace(/app.log$/, name));
  fs.writeFileSync(config, `${log} {\n${way}\nrotate 9\ncompress\ndelaycompress\n}\n`, { mode: 0o600 });
  const env = { PATH: `${process.env.PATH}:/usr/sbin` };
  await promisify(execFile)('logrotate', ['--force', '--state', state, config], { env });
}

for (const [name, rotate, isSkipped] of [
  ['logrotate', runLogrotate, maySkip('logrotate')],
  ['an imitation of logrotate', imitateLogrotate, false],
]) {
  it.skipIf(isSkipped).for([
    ['create', 'app.log'],
    ['create', 'app.log*'],
    ['copytruncate', 'app.log'],
    ['copytruncate', 'app.log*'],
  ])(`under ${name} with %s, %s gives each line once`, async ([way, pattern]) => {
    const { at, reach, append } = following([pattern], { 'app.log': '' });
    const written = [];
    function write(file, line) {
      written.push(line);
      append(file, `${line}\n`);
    }
    for (let round = 0; round < 4; round++) {
      write('app.log', `seen ${round}`);
      await reach(`seen ${round}`);
      await sleep(TICK_MS);
      write('app.log', `unseen ${round}`);
      await rotate(at('app.log'), way);
      if (way === 'create') write('app.log.1', `late ${round}`);
    }
    write('app.log', 'end');
    await reach('end');
    write('app.log', 'very end');
    expect((await reach('very end')).join('').trimEnd().split('\n').sort()).toEqual(written.sort());
  });
}
