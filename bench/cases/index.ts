import type { Group } from '../harness/case';
import { awkCases } from './awk';
import { compressedCases } from './compressed';
import { containerCases } from './containers';
import { describeCases } from './describe';
import { groupByCases } from './group-by';
import { jsonCases } from './json';
import { keyCases } from './keys';
import { liveCases } from './live';
import { logCases } from './logs';
import { mapperCases, wordSplit } from './mapper';
import { memoryCases } from './memory';
import { ordinaryCases } from './ordinary';
import { overheadCases } from './overheads';
import { reportCases } from './reports';
import { scalingCases, tenfoldCases, threadCases } from './scaling';
import { sweepCases } from './sweep';
import { tableCases } from './tables';

const WORKLOAD = { heading: 'Workloads shaped like real data', isWorkload: true };
const ITSELF = { heading: 'Size, bad rows and the cache' };

const GROUPS: Group[] = [
  { name: 'tables', ...WORKLOAD, cases: tableCases },
  { name: 'keys', ...WORKLOAD, cases: keyCases },
  { name: 'json', ...WORKLOAD, cases: jsonCases },
  { name: 'compressed', ...WORKLOAD, cases: compressedCases },
  { name: 'ordinary', ...WORKLOAD, cases: [...ordinaryCases, wordSplit] },
  { name: 'reports', ...WORKLOAD, cases: reportCases },
  { name: 'containers', heading: 'Parquet and workbooks', cases: containerCases },
  { name: 'mapper', heading: 'Mappers, against their function alone', cases: mapperCases },
  { name: 'sweep', heading: 'The sweep: each feature against a plain sum', cases: sweepCases },
  { name: 'tenfold', heading: 'Ten times the rows', cases: tenfoldCases },
  { name: 'threads', heading: 'Two threads against one, on many keys', cases: threadCases },
  { name: 'group-by', heading: 'The group-by set, and quoted text', cases: groupByCases },
  { name: 'awk', heading: 'Against mawk and Miller', cases: awkCases },
  { name: 'logs', heading: 'Logs', cases: logCases },
  { name: 'describe', heading: 'Describing a file', cases: describeCases },
  { name: 'scaling', ...ITSELF, cases: scalingCases },
  { name: 'overheads', ...ITSELF, cases: overheadCases },
  { name: 'live', heading: 'Live input', cases: liveCases },
  { name: 'memory', heading: 'Under `--memory 256M`', cases: memoryCases },
];

export const CASES = GROUPS.flatMap((group) => group.cases.map((benchCase) => ({ group, benchCase })));
export const WORKLOADS = CASES.filter(({ group }) => group.isWorkload);
