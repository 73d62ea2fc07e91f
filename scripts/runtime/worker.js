'use strict';
require('./load.js').bundle.runWorker();
