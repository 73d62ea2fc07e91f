// An entry of the cache: the result of scanning one file, as saved state with its notes and rejects.

import { KvaggError } from '../../common/errors';
import { FRAME, type Frame, FrameWriter, readFrames } from '../../io/frames';
import { stageFile } from '../../io/publish/staged-file';
import type { Query } from '../../ops/query';
import { DamagedState } from '../../ops/states/saved';
import { versionOf } from '../../ops/states/state';
import type { GroupSpiller } from '../memory/group-spiller';
import type { Run } from '../run';
import { type Header, parseHeader, serialiseHeader } from '../saved/header';
import { loadGroups } from '../saved/load';
import { saveGroups, saveRejects } from '../saved/save-groups';
import { emptyScanResult, extend, type ScanResult } from '../scan/scan-result';

/** A larger entry is read twice: once to check it, and once to merge it. */
const MAX_HELD_BYTES = 1 << 23;

export async function saveEntry(run: Run, path: string, result: ScanResult, query: Query): Promise<void> {
  // A power cut can only damage it, and a damaged entry is computed again.
  const file = stageFile(path, { sync: false });
  run.lifetime.onEnd(file.abort);
  const writer = new FrameWriter((bytes) => file.write(bytes), versionOf(run.thread.plan.states));
  await writer.write(FRAME.header, serialiseHeader({ query, rankLimit: result.rankLimit, report: result.report }));
  await saveRejects(run.thread, result.rejects, writer);
  await saveGroups(run.thread, result.pieces, [writer]);
  file.commit();
}

/** Nothing of an entry may be merged before all of it is checked. Gives nothing if it is missing or damaged. */
async function checkEntry(
  path: string,
): Promise<{ header: Header; frames: Frame[] | AsyncIterable<Frame> } | undefined> {
  const read = () => readFrames({ path, size: 0 });
  const held: Frame[] = [];
  let header: Header | undefined;
  let bytes = 0;
  try {
    for await (const { version, type, payload } of read()) {
      header ??= parseHeader(payload, path);
      bytes += payload.length;
      if (bytes <= MAX_HELD_BYTES) held.push({ version, type, payload: Buffer.from(payload) });
    }
    return header && { header, frames: bytes <= MAX_HELD_BYTES ? held : read() };
  } catch (error) {
    if (error instanceof KvaggError || error instanceof DamagedState) return undefined;
    throw error;
  }
}

/** Adds all of an entry to `result`, with its groups in `spiller`, or nothing if it cannot be used. Says which. */
export async function loadEntry(path: string, result: ScanResult, spiller: GroupSpiller): Promise<boolean> {
  const entry = await checkEntry(path);
  if (!entry) return false;
  for await (const frame of entry.frames) {
    const { type, payload } = frame;
    if (type === FRAME.groups) loadGroups(spiller, frame, path, result.rankLimit);
    if (type === FRAME.rejects)
      result.rejects.push({ stored: spiller.spillStore.put(payload), lines: 0, relative: false });
  }
  const { rankLimit, report } = entry.header;
  extend(result, { ...emptyScanResult(), rankLimit, report: { ...report, bytes: 0 } });
  return true;
}
