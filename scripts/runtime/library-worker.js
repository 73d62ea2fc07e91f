'use strict';
require('./load.js').bundle.runLibraryJob();
