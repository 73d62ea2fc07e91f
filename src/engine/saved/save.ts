import { randomUUID } from 'node:crypto';
import { usageError } from '../../common/errors';
import type { Report } from '../../common/report';
import { FRAME, FrameWriter } from '../../io/frames';
import type { Sink } from '../../io/output/write';
import { versionOf } from '../../ops/states/state';
import type { Run } from '../run';
import { unknownFields } from '../scan/faults';
import { doubtsIn } from '../scan/notes';
import type { ScanResult } from '../scan/scan-result';
import { type Header, type Slice, serialiseHeader } from './header';
import { savedQuery } from './identity';
import { saveGroups } from './save-groups';

/** All of a job's input, grouped. A merge of one shard of each of its inputs covers only that slice of the keys. */
export type GroupedInput = ScanResult & { slice?: Slice };

/** What a merge still has to know. The notes have been given already, but `--strict` asks for the doubts. */
export function lastingPart(report: Report): Report {
  return {
    ...report,
    notes: doubtsIn(report),
    missedFields: unknownFields(report),
    badRows: undefined,
    formats: undefined,
  };
}

export async function saveState(
  { thread, stats }: Run,
  whole: GroupedInput,
  { shards, sink }: { shards: number; sink: Sink },
): Promise<void> {
  if (whole.slice && shards > 1)
    throw usageError('the input is one shard of each set, so its merge is one shard too; leave out --shards');
  const set = randomUUID();
  const { numbers, units, dateFormat } = thread.job.valueFormat;
  const common = {
    query: savedQuery(thread.job.query),
    spelling: { numbers, units, dateFormat },
    rankLimit: whole.rankLimit,
    report: lastingPart(whole.report),
  };
  const version = versionOf(thread.plan.states);
  const writers = Array.from(
    { length: shards },
    (_, shard) => new FrameWriter((bytes) => sink({ shard }, bytes), version),
  );
  for (const [shard, writer] of writers.entries()) {
    const header: Header = { ...common, slice: shards > 1 ? { set, shard, shards } : whole.slice };
    await writer.write(FRAME.header, serialiseHeader(header));
  }
  stats.groups = await saveGroups(thread, whole.pieces, writers);
}
