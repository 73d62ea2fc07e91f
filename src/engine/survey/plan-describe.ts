import { usageError } from '../../common/errors';
import type { Notify } from '../../common/notes';
import { BY_RECORD, DESCRIBE } from '../../ops/describe/summary';
import type { Job } from '../job';
import type { Peeked } from './peek';

/** How all the inputs are to be read, where their records name the columns. */
function sharedNeeds(inputs: Peeked[]): Peeked['needs'] {
  const filled = inputs.filter(({ names }) => names.length > 0);
  const formats = new Set(filled.map(({ needs }) => needs.from));
  if (formats.size > 1) throw usageError('these inputs are of different formats; describe each kind by itself');
  const header = filled.some(({ needs }) => needs.header);
  if (header && filled.some(({ isHeadless }) => isHeadless))
    throw usageError('only some of these inputs seem to have a header; --header or --no-header settles it');
  const [from] = formats;
  return { ...(from && { from }), ...(header && { header }) };
}

/** Tells `--describe` its columns: by name where one header serves all the inputs, which is much the quicker way. */
export function planDescribe(job: Job, inputs: Peeked[], note: Notify): Job {
  const lets = job.query.lets.map(({ name }) => name);
  const header = JSON.stringify(inputs[0]?.names);
  const isOneTable =
    inputs.length > 0 &&
    !job.live.follow &&
    inputs.every(
      ({ isFixed, hasUnsureNames, names }) => isFixed && !hasUnsureNames && JSON.stringify(names) === header,
    );
  const call = isOneTable
    ? { flag: DESCRIBE, columns: [...new Set([...inputs[0].names, ...lets])] }
    : { flag: DESCRIBE, columns: lets, parameter: BY_RECORD };
  const needs = sharedNeeds(inputs);
  if (needs.header) note('took the first row for a header; --header or --no-header settles it', 'doubt');
  return { ...job, read: { ...job.read, ...needs }, query: { ...job.query, aggregates: [call] } };
}
