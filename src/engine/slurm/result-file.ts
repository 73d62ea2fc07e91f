// All that a task leaves is one file, so that it appears whole or not at all and the files number only as the tasks do.
// It holds a saved state for each shard, then one with the summary and the rejects, then the offset of that last one.

import { randomUUID } from 'node:crypto';
import { fstatSync, readSync, rmSync } from 'node:fs';
import { dataError, fileError } from '../../common/errors';
import type { Stored } from '../../common/spill-store';
import { damaged, FRAME, FrameWriter, readFrames, UnusableState } from '../../io/frames';
import { withFile } from '../../io/publish/disk';
import type { StagedFile } from '../../io/publish/staged-file';
import { versionOf } from '../../ops/states/state';
import { withSpiller } from '../memory/group-spiller';
import type { Piece } from '../memory/piece';
import { SEMANTICS } from '../saved/header';
import { loadGroups } from '../saved/load';
import { saveGroups, saveRejects } from '../saved/save-groups';
import { fromStoredReport, type StoredReport, toStoredReport } from '../saved/stored-report';
import type { Rejects, ScanResult } from '../scan/scan-result';
import type { ThreadContext } from '../threads/thread-context';
import type { ShardRange, Source } from './order';

const TRAILER_BYTES = 8;

interface Summary {
  /** No two results share one, since even two runs of one task may rank their groups differently. */
  id: string;
  /** Where each shard starts, and the last one ends. */
  offsets: number[];
  /** Without its pieces and rejects. */
  outcome: ScanResult;
  /** For each frame of rejects. */
  areRelative: boolean[];
}

/** A summary as the file holds it. */
type StoredSummary = Omit<Summary, 'outcome'> & {
  /** The first release wrote none. */
  semantics?: number;
  outcome: Omit<ScanResult, 'rankLimit' | 'report'> & { span: number; report: StoredReport };
};

export type Result = Summary & { path: string };

export const stateBytesOf = ({ offsets }: Result): number => offsets[offsets.length - 1];

const framesAt = (path: string, offset: number) => readFrames({ path, size: 0 }, undefined, offset);

export async function writeResult(
  thread: ThreadContext,
  file: StagedFile,
  outcome: ScanResult,
  shards: number,
): Promise<void> {
  const { spillStore } = thread;
  const id = randomUUID();
  let length = 0;
  const append = (bytes: Uint8Array): void => {
    file.write(bytes);
    length += bytes.length;
  };
  // The shards are made side by side, and all but the first wait their turn in the spill store.
  const waiting = Array.from({ length: shards }, (): Stored[] => []);
  const version = versionOf(thread.plan.states);
  const writers = waiting.map(
    (held, shard) => new FrameWriter(shard === 0 ? append : (bytes) => void held.push(spillStore.put(bytes)), version),
  );
  for (const [shard, writer] of writers.entries()) await writer.write(FRAME.header, Buffer.from(`${id} ${shard}`));
  await saveGroups(thread, outcome.pieces, writers);
  const offsets = [0];
  for (const held of waiting) {
    for (const stored of held) append(spillStore.fetch(stored));
    offsets.push(length);
  }

  const areRelative = outcome.rejects.map(({ relative }) => relative);
  const { rankLimit: span, report, ...rest } = outcome;
  const stored = { ...rest, span, report: toStoredReport(report), pieces: [], rejects: [] };
  const summary: StoredSummary = { id, semantics: SEMANTICS, offsets, outcome: stored, areRelative };
  const writer = new FrameWriter(append);
  await writer.write(FRAME.header, Buffer.from(JSON.stringify(summary)));
  await saveRejects(thread, outcome.rejects, writer);
  await writer.write(FRAME.end);
  const trailer = Buffer.alloc(TRAILER_BYTES);
  trailer.writeDoubleLE(offsets[shards]);
  append(trailer);
  file.commit();
}

function summaryOffset(path: string): number {
  const trailer = Buffer.alloc(TRAILER_BYTES);
  let end = 0;
  try {
    withFile(path, 'r', (file) => {
      end = fstatSync(file).size - TRAILER_BYTES;
      if (end > 0) readSync(file, trailer, 0, TRAILER_BYTES, end);
    });
  } catch (error) {
    throw fileError('read', path, error);
  }
  const offset = trailer.readDoubleLE();
  if (!Number.isInteger(offset) || offset <= 0 || offset >= end) throw damaged(path, 'cut short');
  return offset;
}

export async function readResult(path: string): Promise<Result> {
  for await (const { payload } of framesAt(path, summaryOffset(path))) {
    const { semantics, ...summary } = JSON.parse(payload.toString()) as StoredSummary;
    if (semantics !== SEMANTICS) throw damaged(path, 'of another version of kvagg');
    const { span, report, ...rest } = summary.outcome;
    return { ...summary, outcome: { ...rest, rankLimit: span, report: fromStoredReport(report) }, path };
  }
  throw damaged(path);
}

/** A damaged result would fail every rerun too, so it goes. */
async function discardingDamage<T>(path: string, read: () => Promise<T>): Promise<T> {
  try {
    return await read();
  } catch (error) {
    if (!(error instanceof UnusableState)) throw error;
    rmSync(path, { force: true });
    throw dataError(`${error.message}; run again to redo just that task`);
  }
}

export function loadRejects({ spillStore }: ThreadContext, result: Result): Promise<Rejects[]> {
  return discardingDamage(result.path, async () => {
    const rejects: Rejects[] = [];
    if (result.areRelative.length === 0) return rejects;
    for await (const { type, payload } of framesAt(result.path, stateBytesOf(result))) {
      if (type === FRAME.end) break;
      if (type === FRAME.rejects)
        rejects.push({ stored: spillStore.put(payload), lines: 0, relative: result.areRelative[rejects.length] });
    }
    return rejects;
  });
}

/** Merges the same shards of each source, checking that every one is there, whole, and of the very result named. */
export function loadShards(thread: ThreadContext, sources: readonly Source[], range: ShardRange): Promise<Piece[]> {
  return withSpiller(thread, 0, async (spiller) => {
    for (const { path, id, base } of sources) {
      await discardingDamage(path, async () => {
        let shard = range.from;
        for await (const frame of framesAt(path, (await readResult(path)).offsets[shard])) {
          const { type, payload } = frame;
          if (type === FRAME.header && payload.toString() !== `${id} ${shard}`) throw damaged(path, 'of another run');
          if (type === FRAME.groups) loadGroups(spiller, frame, path, base);
          if (type === FRAME.end && ++shard === range.to) return;
          await thread.yieldToEventLoop();
        }
        throw damaged(path, 'cut short');
      });
    }
    return spiller.finish();
  });
}
