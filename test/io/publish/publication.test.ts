import { execFileSync, spawnSync } from 'node:child_process';
import {
  chmodSync,
  closeSync,
  constants,
  createReadStream,
  existsSync,
  lstatSync,
  openSync,
  readFileSync,
  rmSync,
  statSync,
  symlinkSync,
} from 'node:fs';
import { text } from 'node:stream/consumers';
import { expect, test } from 'vitest';
import { decodeStream } from '../../../src/io/codecs/decode';
import { beginPublication } from '../../../src/io/publish/publication';
import { folderWith, namesIn, publish, resolve } from '../folders';
import { buildDriver } from './run-driver';

const read = (path: string) => readFileSync(path, 'utf8');
const visibleIn = (folder: string) => namesIn(folder).filter((name) => !name.startsWith('.'));

test('the manifest is the golden one', async () => {
  const folder = `${folderWith()}/made/here`;
  await publish(`${folder}/out`, ['k,v\na,1\n', '', 'k,v\nb,2\n'], '.csv');
  expect(read(`${folder}/.out.kvagg.csv.manifest`)).toBe(read(`${__dirname}/../../fixtures/golden/manifest.json`));
  expect(visibleIn(folder)).toEqual([0, 1, 2].map((shard) => `out-0000${shard}-of-00003.csv`));
});

test.each(['', '.gz', '.zst'])('shards ending %j read back, and the size of writes does not show', async (suffix) => {
  const content = Buffer.from(Array.from({ length: 300_000 }, (_, i) => i).join('\n'));
  const manifests = [];
  for (const size of [61, content.length]) {
    const folder = folderWith();
    const publication = await beginPublication({ prefix: `${folder}/out`, shards: 3, suffix });
    const reused = Buffer.alloc(size);
    for (let at = 0; at < content.length; at += size) {
      for (const shard of [2, 0]) publication.write({ shard }, reused.subarray(0, content.copy(reused, 0, at)));
    }
    await publication.commit();
    const inputs = resolve([folder]);
    const texts = await Promise.all(
      inputs.map(({ path }) => text(decodeStream(createReadStream(path), { name: path }))),
    );
    expect(texts.map((one) => one === String(content) || one)).toEqual([true, '', true]);
    expect(inputs.map(({ size }) => size > 0 && size < content.length)).toEqual(Array(3).fill(suffix !== ''));
    manifests.push(read(`${folder}/.out.kvagg${suffix}.manifest`));
  }
  expect(manifests[0]).toBe(manifests[1]);
});

test.each([
  [['new'], 'out-00000-of-00001'],
  ['new', 'out'],
])('publishing %j removes stale shards and nothing else', async (content, name) => {
  const others = ['out-00000-of-00001.csv', 'out-a-00000-of-00001', 'out-notes', 'out-0-of-1', 'out-00009-of-00003'];
  const folder = folderWith(Object.fromEntries([...others, 'out-00001-of-00003'].map((other) => [other, ''])));
  await publish(`${folder}/out`, content);
  expect(visibleIn(folder)).toEqual([name, ...others].sort());
});

test('an abort leaves the old set, and removes the folders made for it', async () => {
  const folder = folderWith();
  await publish(`${folder}/out`, ['old']);
  const before = namesIn(folder);
  for (const prefix of [`${folder}/out`, `${folder}/new/deep/out`]) {
    const publication = await beginPublication({ prefix, shards: 1, suffix: '' });
    publication.write({ shard: 0 }, Buffer.alloc(3 << 20));
    publication.abort();
    publication.abort();
  }
  expect(namesIn(folder)).toEqual(before);
  expect(read(`${folder}/out-00000-of-00001`)).toBe('old');
});

test('a run that has lost its lock publishes nothing', async () => {
  const folder = folderWith();
  const stalled = await beginPublication({ prefix: `${folder}/out`, shards: 1, suffix: '' });
  rmSync(`${folder}/.out.kvagg-lock`, { recursive: true });
  await publish(`${folder}/out`, ['newer']);
  await expect(stalled.commit()).rejects.toMatchObject({ kind: 'busy' });
  expect(resolve([folder]).map(({ path }) => read(path))).toEqual(['newer']);
});

test('a folder in place of a name is refused at the start', async () => {
  const folder = folderWith({ 'out-00001-of-00002/a': '' });
  await expect(publish(`${folder}/`, ['a'])).rejects.toMatchObject({ kind: 'usage' });
  await expect(publish(folder, 'a')).rejects.toThrow(/it is a folder/);
  await expect(publish(`${folder}/out`, ['a', 'b'])).rejects.toThrow(/00001-of-00002: it is a folder/);
});

test('a link stays a link, and the file behind it keeps its permissions', async () => {
  const folder = folderWith({ 'real/file': 'old' });
  chmodSync(`${folder}/real/file`, 0o600);
  symlinkSync('real/file', `${folder}/link`);
  await publish(`${folder}/link`, 'new');
  expect(lstatSync(`${folder}/link`).isSymbolicLink()).toBe(true);
  expect([read(`${folder}/real/file`), statSync(`${folder}/real/file`).mode & 0o777]).toEqual(['new', 0o600]);
});

test('a FIFO is written as it stands', async () => {
  const folder = folderWith();
  execFileSync('mkfifo', [`${folder}/fifo`]);
  const reader = openSync(`${folder}/fifo`, constants.O_RDONLY | constants.O_NONBLOCK);
  await publish(`${folder}/fifo`, 'new');
  expect([readFileSync(reader, 'utf8'), namesIn(folder)]).toEqual(['new', ['fifo']]);
  closeSync(reader);
});

test('/dev/stdout is written as it stands, even when it is a file being appended to', () => {
  const log = `${folderWith({ log: 'old,' })}/log`;
  const plan = buildDriver()({ target: { prefix: '/dev/stdout', shards: 0, suffix: '' }, text: 'new' });
  const file = openSync(log, 'a');
  spawnSync(process.execPath, plan, { stdio: ['ignore', file, 'ignore'] });
  closeSync(file);
  expect(read(log)).toBe('old,new0');
});

test.runIf(existsSync('/dev/full'))('a full device is named', async () => {
  await expect(publish('/dev/full', 'a')).rejects.toThrow('cannot write /dev/full: no space left on device');
});

test('ten thousand shards need few open files', () => {
  const folder = folderWith();
  const plan = buildDriver()({ target: { prefix: `${folder}/out`, shards: 10_000, suffix: '.gz' }, text: 'a' });
  execFileSync('sh', ['-c', 'ulimit -n 64 && exec "$@"', 'sh', process.execPath, ...plan], { stdio: 'pipe' });
  expect(resolve([folder])).toHaveLength(10_000);
});
