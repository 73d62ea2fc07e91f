'use strict';
// Loads the bundle through V8's code cache, which spares every start the parsing and compiling.
const { closeSync, openSync, readSync } = require('node:fs');
const { Script } = require('node:vm');

const filename = `${__dirname}/bundle.js`;
// V8's own check does not tell all builds apart, so a cache is used only by the very Node that made it.
const cachePath = `${__dirname}/bundle-${process.version}-${process.platform}-${process.arch}.cache`;

/** Several times the size of either file. */
const ROOM_BYTES = 1 << 22;

/** Touching a page for the first time costs more than filling it, so both files are read into the same room. */
function readInto(room, path) {
  const file = openSync(path, 'r');
  for (let length = 0, count = 0; ; length += count) {
    count = readSync(file, room, length, room.length - length, length);
    if (count > 0) continue;
    closeSync(file);
    return room.subarray(0, length);
  }
}

function compile() {
  const room = Buffer.allocUnsafeSlow(ROOM_BYTES);
  const source = readInto(room, filename).toString('latin1');
  let cachedData;
  try {
    cachedData = readInto(room, cachePath);
  } catch {
    // Without it, a start is only slower.
  }
  return new Script(source, { filename, cachedData });
}

const script = compile();
const loaded = { exports: {} };
script.runInThisContext()(loaded, require, __dirname);

module.exports = { bundle: loaded.exports, script, cachePath };
