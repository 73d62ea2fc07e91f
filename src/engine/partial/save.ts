import { randomUUID } from 'node:crypto';
import { usageError } from '../../common/errors';
import { type Report, TOPIC } from '../../common/report';
import { FRAME, FrameWriter } from '../../io/frames';
import type { Sink } from '../../io/output/write';
import { Collector, partitionsOf } from '../collector';
import type { Gathered } from '../gather';
import type { Run } from '../run';
import type { Session } from '../session';
import type { Piece } from '../stretch';
import { type Header, savedQuery } from './header';

/** Small frames let a merge with little memory read what a run with much of it saved. */
const FRAME_BYTES = 1 << 24;
const LASTING_TOPICS = [TOPIC.ordered, TOPIC.mapperPairs, TOPIC.mapperValues];

/** What a merge still has to know. The notes have been given already. */
export function lastingPart(report: Report): Report {
  const lasting = Object.entries(report.sightings).filter(([topic]) =>
    LASTING_TOPICS.some((start) => topic.startsWith(start)),
  );
  return { ...report, sightings: Object.fromEntries(lasting) };
}

/** Merges the pieces and writes each key to its shard's writer, then ends them all. Gives how many groups it wrote. */
export async function saveGroups(
  session: Session,
  allPieces: readonly Piece[],
  writers: readonly FrameWriter[],
): Promise<number> {
  const { aggregation, scratch } = session;
  let groups = 0;
  for (const pieces of partitionsOf(session, allPieces)) {
    const collector = new Collector(session, 1);
    for (const [i, piece] of pieces.entries()) {
      collector.mergePiece(piece);
      await session.breathe();
      // A key may come again in a later frame, so no partition has to fit in memory.
      if (i < pieces.length - 1 && aggregation.bytes < Math.min(FRAME_BYTES, scratch.workingBytes)) continue;
      groups += aggregation.groups.size;
      for (const [shard, ids] of aggregation.byShard(writers.length))
        await writers[shard].write(FRAME.groups, aggregation.save(ids));
      aggregation.clear(1);
    }
  }
  for (const writer of writers) await writer.write(FRAME.end);
  return groups;
}

export async function savePartial(
  { session, stats }: Run,
  whole: Gathered,
  { shards, sink }: { shards: number; sink: Sink },
): Promise<void> {
  if (whole.slice && shards > 1)
    throw usageError('the input is one shard of each set, so its merge is one shard too; leave out --shards');
  const set = randomUUID();
  const common = { query: savedQuery(session.job.query), span: whole.span, report: lastingPart(whole.report) };
  const writers = Array.from({ length: shards }, (_, shard) => new FrameWriter((bytes) => sink(shard, bytes)));
  for (const [shard, writer] of writers.entries()) {
    const header: Header = { ...common, slice: shards > 1 ? { set, shard, shards } : whole.slice };
    await writer.write(FRAME.header, Buffer.from(JSON.stringify(header)));
  }
  stats.groups = await saveGroups(session, whole.pieces, writers);
}
