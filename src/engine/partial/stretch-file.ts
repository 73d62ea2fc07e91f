// A stretch in a file, with its notes and rejects: an entry of the cache.
import { KvaggError } from '../../common/errors';
import { FRAME, type Frame, FrameWriter, framesIn, readFrames } from '../../io/frames';
import { readSmallFile } from '../../io/input/small-file';
import { stageFile } from '../../io/publish/staged-file';
import { rejectLines } from '../bad-rows';
import { Collector } from '../collector';
import type { Run } from '../run';
import type { Session } from '../session';
import { emptyStretch, extend, type Stretch } from '../stretch';
import { type Header, parseHeader } from './header';
import { loadGroups } from './load';
import { saveGroups } from './save-groups';

const START = { chunk: 0, offset: 0 };

export async function writeStretchFile(
  run: Run,
  path: string,
  stretch: Stretch,
  query: Header['query'],
): Promise<void> {
  const { session } = run;
  // A power cut can only damage it, and a damaged entry is computed again.
  const file = stageFile(path, { sync: false });
  run.onEnd(file.abort);
  const writer = new FrameWriter((bytes) => file.write(bytes));
  const header: Header = { query, span: stretch.span, report: stretch.report };
  await writer.write(FRAME.header, Buffer.from(JSON.stringify(header)));
  for (const rejects of stretch.rejects)
    await writer.write(FRAME.rejects, Buffer.from(rejectLines(rejects, session.scratch).join('')));
  await saveGroups(session, stretch.pieces, [writer]);
  file.commit();
}

/** A file that is known to be whole. */
interface CheckedFile {
  header: Header;
  frames: Frame[] | AsyncIterable<Frame>;
}

/** A large file is read twice, since nothing of it may be merged before all of it is checked. */
async function checkLargeFile(path: string): Promise<CheckedFile> {
  let header!: Header;
  for await (const { type, payload } of readFrames({ path, size: 0 }))
    if (type === FRAME.header) header = parseHeader(payload, path);
  return { header, frames: readFrames({ path, size: 0 }) };
}

/** Gives undefined for a file that is missing or damaged. The frames are valid until the next call. */
async function checkFile(path: string): Promise<CheckedFile | undefined> {
  try {
    const bytes = readSmallFile(path);
    if (!bytes) return await checkLargeFile(path);
    const frames = framesIn(bytes, path);
    return { header: parseHeader(frames[0].payload, path), frames };
  } catch (error) {
    if (error instanceof KvaggError) return undefined;
    throw error;
  }
}

/** Reads files that follow one another in the input as one stretch, up to the first that is missing or damaged. */
export async function readStretchFiles(
  session: Session,
  paths: readonly string[],
): Promise<{ stretch: Stretch; files: number }> {
  const stretch = emptyStretch(START);
  const collector = new Collector(session);
  const load = ({ type, payload }: Frame, path: string): void => {
    if (type === FRAME.groups) loadGroups(collector, payload, path, stretch.span);
    if (type === FRAME.rejects)
      stretch.rejects.push({ stored: session.scratch.put(payload), lines: 0, relative: false });
  };
  let files = 0;
  for (const path of paths) {
    const file = await checkFile(path);
    if (!file) break;
    if (Array.isArray(file.frames)) for (const frame of file.frames) load(frame, path);
    else for await (const frame of file.frames) load(frame, path);
    const { span, report } = file.header;
    extend(stretch, { ...emptyStretch(START), span, report: { ...report, bytes: 0 } });
    files++;
    await session.breathe();
  }
  return { stretch: { ...stretch, pieces: collector.finish() }, files };
}
