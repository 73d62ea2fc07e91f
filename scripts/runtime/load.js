'use strict';
// Loads the built scripts through V8's code cache, which spares every start the parsing and compiling.
const { closeSync, openSync, readSync } = require('node:fs');
const { Script } = require('node:vm');

/** Packages that are built as scripts of their own. Only a job with an expression or a pattern loads them. */
const PACKAGE_SCRIPTS = ['acorn', 'acorn-walk', 'fast-glob'];
/** Several times the size of any of the files. */
const BUFFER_BYTES = 1 << 22;
/** Touching a page for the first time costs more than filling it, so all the files are read into the same buffer. */
const buffer = Buffer.allocUnsafeSlow(BUFFER_BYTES);

/** The bytes last until the next call. */
function read(path) {
  const file = openSync(path, 'r');
  for (let length = 0, count = 0; ; length += count) {
    count = readSync(file, buffer, length, buffer.length - length, length);
    if (count > 0) continue;
    closeSync(file);
    return buffer.subarray(0, length);
  }
}

function compile(filename, cachePath) {
  const source = read(filename).toString('latin1');
  let cachedData;
  try {
    cachedData = read(cachePath);
  } catch {
    // Without it, a start is only slower.
  }
  return new Script(source, { filename, cachedData });
}

const loaded = {};

function load(name) {
  if (loaded[name]) return loaded[name];
  // V8's own check does not tell all builds apart, so a cache is used only by the very Node that made it.
  const cachePath = `${__dirname}/${name}-${process.version}-${process.platform}-${process.arch}.cache`;
  const script = compile(`${__dirname}/${name}.js`, cachePath);
  loaded[name] = { exports: {}, script, cachePath };
  script.runInThisContext()(loaded[name], requirePackage, __dirname);
  return loaded[name];
}

const requirePackage = (name) => (PACKAGE_SCRIPTS.includes(name) ? load(name).exports : require(name));
requirePackage.resolve = require.resolve;

module.exports = { bundle: load('bundle').exports, loaded };
