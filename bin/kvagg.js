#!/usr/bin/env node
'use strict';

/**
 * From Node 24 on, exiting outright can deadlock with a compiler thread that waits for a garbage collection
 * (a known fault of Node). Before, it is the safer way out, and the quicker one.
 */
const MAY_DEADLOCK = Number.parseInt(process.versions.node, 10) >= 24;
const PATIENCE_MS = 100;

/** Ends the run even while a pipe that is no longer needed stays open. */
function exit(code) {
  if (!MAY_DEADLOCK) process.exit(code);
  process.exitCode = code;
  setTimeout(() => process.exit(), PATIENCE_MS).unref();
}

require('../dist/load.js').bundle.runCommand(process.argv.slice(2)).then(exit);
