// Runs the code that takes paths apart on Windows's rules. Its file system is this machine's, seen through a drive letter.
import { expect, test, vi } from 'vitest';
import { listFiles } from '../../src/io/files/listing';
import { ownFileTest } from '../../src/io/files/own-files';
import { checkTarget, lockPath, manifestPath, partitionTarget } from '../../src/io/publish/target';

vi.mock('node:path', async (original) => {
  const { win32 } = await original();
  // fast-glob goes by this machine's rules, so it must be given this machine's root.
  const path = { ...win32, resolve: (...parts) => (parts[0] === '/' ? '/' : win32.resolve(...parts)) };
  return { ...path, default: path };
});

vi.mock('node:fs', async (original) => {
  const fs = await original();
  const native = (path) => `C:${fs.realpathSync(path.replace(/^C:/, '').replaceAll('\\', '/')).replaceAll('/', '\\')}`;
  return { ...fs, realpathSync: Object.assign((path) => fs.realpathSync(path), { native }) };
});

const target = (prefix, more = {}) => ({ prefix, shards: 1, suffix: '', ...more });
const list = (pattern) => listFiles(pattern, { allowEmpty: false, note() {} });

test('the lock and the manifest stand beside the output', () => {
  expect(lockPath(target('C:\\reports\\daily'))).toBe('C:\\reports\\.daily.kvagg-lock');
  expect(manifestPath(target('C:daily'))).toBe('C:.daily.kvagg.manifest');
});

test('a folder is no prefix, and a suffix cannot lead into one', () => {
  expect(() => checkTarget(target('reports\\'))).toThrow(/start of a file name/);
  expect(() => checkTarget(target('out', { suffix: '\\x' }))).toThrow(/cannot hold a slash/);
});

test("a partition's value cannot lead out of the folder", () => {
  const { prefix } = partitionTarget(target('out\\daily', { partitionBy: ['k'] }), ['..\\C:x']);
  expect(prefix).toBe('out/k=..%5CC%3Ax/daily');
});

test('a backslash in a pattern separates folders', () => {
  expect(list('examples\\purch*.csv').map(({ path }) => path)).toEqual(['examples/purchases.csv']);
});

test('an input is not replaced, nor a folder of the run read', () => {
  const [file] = list('examples\\purchases.csv');
  expect(() => ownFileTest(undefined, ['.\\examples\\purchases.csv'])(file)).toThrow(/would replace it/);
  expect(ownFileTest(undefined, ['examples'])({ ...file, isNamed: false })).toBe(true);
  expect(ownFileTest(undefined, ['docs'])({ ...file, isNamed: false })).toBe(false);
});
