import { createHash } from 'node:crypto';
import { readFileSync, statSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { fileError, KvaggError, messageOf, usageError } from '../common/errors';
import { nativeImport } from '../common/native-import';
import { printable } from '../common/text';
import { asMapFunction, type MapFunction } from '../ops/columns/mapper';

const IMPORTED = /(?:\bfrom|\bimport|\brequire)\s*\(?\s*(['"`])([^'"`\n]+)\1/g;
const ENDINGS = ['', '.ts', '.js', '.mts', '.mjs', '.cts', '.cjs', '.json', '/index.ts', '/index.js'];

function readModule(path: string): Buffer {
  try {
    return readFileSync(path);
  } catch (error) {
    throw usageError(fileError('read the mapper', path, error).message);
  }
}

async function importModule(path: string): Promise<unknown> {
  if (path.endsWith('.mjs')) return (await nativeImport<{ default?: unknown }>(pathToFileURL(path).href)).default;
  // jiti strips types, and takes `export default` in a .js file whatever its package says.
  const { createJiti } = require('jiti') as typeof import('jiti');
  const exported = await createJiti(path, { fsCache: false, interopDefault: false }).import<{ default?: unknown }>(
    path,
  );
  return exported.default ?? exported;
}

export async function loadMapper(path: string): Promise<MapFunction> {
  readModule(path);
  try {
    return asMapFunction(await importModule(resolve(path)));
  } catch (error) {
    if (error instanceof KvaggError) throw error;
    throw usageError(`cannot load the mapper ${printable(path)}: ${printable(messageOf(error).split('\n')[0])}`);
  }
}

function locate(specifier: string, importer: string): string | undefined {
  try {
    if (!/^[./]/.test(specifier)) return createRequire(importer).resolve(specifier);
    const path = resolve(dirname(importer), specifier);
    const candidates = [...ENDINGS.map((ending) => path + ending), path.replace(/js$/, 'ts')];
    return candidates.find((candidate) => statSync(candidate, { throwIfNoEntry: false })?.isFile());
  } catch {
    // The pattern also meets strings that are no imports.
    return undefined;
  }
}

/** A hash of the module and of every file that it imports by a literal name, but only the entry point of a package. */
export function fingerprintMapper(path: string): string {
  const hash = createHash('sha256');
  const files = new Set([resolve(path)]);
  for (const file of files) {
    const source = readModule(file);
    hash.update(`${source.length}:`).update(source);
    if (file.includes('/node_modules/')) continue;
    for (const [, , specifier] of source.toString().matchAll(IMPORTED)) {
      const found = locate(specifier, file);
      if (found?.startsWith('/')) files.add(found);
    }
  }
  return `module sha256:${hash.digest('hex')}`;
}
