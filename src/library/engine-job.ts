import { AGGREGATORS, type AggregateCall, type Job as EngineJob, emptyJob } from '../engine/job';
import { checkTypes } from './check';
import type { Start } from './messages';
import type { Aggregate } from './types';

function toCall({ op, of = [], parameter, as }: Aggregate): AggregateCall {
  const flag = AGGREGATORS.find(({ alias }) => alias === op)?.flag ?? op;
  return { flag, columns: [of].flat(), parameter: parameter?.toString(), name: as };
}

/** Spells a library job as the engine has it, with JSON lines for its output. */
export function toEngineJob({ job, paths }: Start): EngineJob {
  checkTypes(job, paths);
  const { value, map, explode, pivot, having, limit, batch, precision, numbers, dateFormat } = job;
  const { from, delimiter, header, encoding, comment, skipLines, skipFooter, ragged, threads, memory, tempDir } = job;
  const keys = (job.by ?? []).map((key) => (typeof key === 'string' ? { column: key } : key));
  if (pivot !== undefined && !keys.some(({ column }) => column === pivot)) keys.push({ column: pivot });
  const empty = emptyJob();
  return {
    ...empty,
    inputs: [...(paths ?? [])],
    allowEmpty: job.allowEmpty ?? false,
    read: { from, delimiter, header, encoding, comment, skipLines, skipFooter, ragged },
    spelling: { nulls: [...(job.nulls ?? [])], numbers, dateFormat, verbatim: job.verbatim ?? false },
    query: {
      keys,
      aggregates: (job.aggregates ?? []).map(toCall),
      pairs: false,
      value,
      map,
      lets: Object.entries(job.let ?? {}).map(([name, expression]) => ({ name, expression })),
      where: job.where === undefined ? [] : [job.where],
      explode,
      pivot,
      totals: job.totals ?? false,
      timeZone: job.tz,
    },
    badRows: { skip: job.skipBad ?? false },
    shaping: {
      sort: (job.sort ?? []).map(({ column, descending = false }) => ({ column, descending })),
      share: [...(job.share ?? [])],
      having,
      limit,
      batch,
      precision,
    },
    output: { ...empty.output, format: 'jsonl' },
    resources: { threads, memory, tempDir },
  };
}
