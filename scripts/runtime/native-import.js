'use strict';
module.exports = (specifier) => import(specifier);
