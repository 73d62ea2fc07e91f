#!/usr/bin/env node
'use strict';

// Exiting outright ends the run even while a pipe that is no longer needed stays open.
require('../dist/load.js').bundle.runCommand(process.argv.slice(2)).then(process.exit);
