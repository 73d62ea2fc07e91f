// A stretch in a file, with its notes and rejects: an entry of the cache.
import { KvaggError } from '../../common/errors';
import { FRAME, type Frame, FrameWriter, readFrames } from '../../io/frames';
import { stageFile } from '../../io/publish/staged-file';
import { rejectLines } from '../bad-rows';
import { Collector } from '../collector';
import type { Run } from '../run';
import type { Session } from '../session';
import { emptyStretch, extend, type Stretch } from '../stretch';
import { type Header, parseHeader } from './header';
import { loadGroups } from './load';
import { saveGroups } from './save';

const START = { chunk: 0, offset: 0 };

const framesOf = (path: string) => readFrames({ path, size: 0 });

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

/** A file that is known to be whole. A small one keeps its frames, so as not to be read twice. */
export interface StretchFile {
  path: string;
  frames?: Frame[];
  keptBytes: number;
}

/** Gives undefined for a file that is missing or damaged. */
export async function checkStretchFile(path: string, mostKept: number): Promise<StretchFile | undefined> {
  const frames: Frame[] = [];
  let bytes = 0;
  try {
    for await (const { type, payload } of framesOf(path)) {
      if (type === FRAME.header) parseHeader(payload, path);
      bytes += payload.length;
      if (bytes <= mostKept) frames.push({ type, payload: Buffer.from(payload) });
    }
  } catch (error) {
    if (error instanceof KvaggError) return undefined;
    throw error;
  }
  return bytes <= mostKept ? { path, frames, keptBytes: bytes } : { path, keptBytes: 0 };
}

/** Reads files that follow one another in the input, as one stretch. */
export async function readStretchFiles(session: Session, files: readonly StretchFile[]): Promise<Stretch> {
  const whole = emptyStretch(START);
  const collector = new Collector(session);
  for (const { path, frames } of files) {
    const base = whole.span;
    for await (const { type, payload } of frames ?? framesOf(path)) {
      if (type === FRAME.groups) loadGroups(collector, payload, path, base);
      if (type === FRAME.rejects)
        whole.rejects.push({ stored: session.scratch.put(payload), lines: 0, relative: false });
      if (type !== FRAME.header) continue;
      const { span, report } = parseHeader(payload, path);
      extend(whole, { ...emptyStretch(START), span, report });
    }
    await session.breathe();
  }
  return { ...whole, pieces: collector.finish() };
}
