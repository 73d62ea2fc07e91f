// A case is one job done by several contenders (see ../tools.mjs):
//   name, title    how it is chosen, and the flags that it measures
//   datasets       generated before it runs
//   contenders     a function, since a list of files is known only once they exist
//   targets        see ../targets.mjs
//   floatColumns   the positions of the result columns that are compared with a tolerance
//   hasHeader      false if the results have no header line
//   runs           if the usual number does not suit
import { cachedRerun } from './cache.mjs';
import { engineCases } from './engines.mjs';
import { faultCases } from './faults.mjs';
import { mapperCases } from './mappers.mjs';
import { scaleCases } from './scale.mjs';
import { sourceCases } from './sources.mjs';
import { smallJob } from './start-up.mjs';

export const cases = [
  smallJob,
  ...engineCases,
  ...scaleCases,
  ...faultCases,
  ...sourceCases,
  ...mapperCases,
  cachedRerun,
];
