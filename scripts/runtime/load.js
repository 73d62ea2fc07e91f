'use strict';
// Loads the bundle through V8's code cache, which spares every start the parsing and compiling.
const { readFileSync } = require('node:fs');
const { join } = require('node:path');
const { Script } = require('node:vm');

const filename = join(__dirname, 'bundle.js');
// V8's own check does not tell all builds apart, so a cache is used only by the very Node that made it.
const cachePath = join(__dirname, `bundle-${process.version}-${process.platform}-${process.arch}.cache`);

function readCache() {
  try {
    return readFileSync(cachePath);
  } catch {
    return undefined;
  }
}

const script = new Script(readFileSync(filename, 'latin1'), { filename, cachedData: readCache() });
const loaded = { exports: {} };
script.runInThisContext()(loaded, require, __dirname);

module.exports = { bundle: loaded.exports, script, cachePath };
