// A stretch in a file, with its notes and rejects: an entry of the cache.
import { KvaggError } from '../../common/errors';
import { FRAME, FrameWriter, readFrames } from '../../io/frames';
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

export async function isIntact(path: string): Promise<boolean> {
  try {
    for await (const { type, payload } of framesOf(path)) if (type === FRAME.header) parseHeader(payload, path);
    return true;
  } catch (error) {
    if (error instanceof KvaggError) return false;
    throw error;
  }
}

/** Reads files that follow one another in the input, as one stretch. */
export async function readStretchFiles(session: Session, paths: readonly string[]): Promise<Stretch> {
  const whole = emptyStretch(START);
  const collector = new Collector(session);
  for (const path of paths) {
    const base = whole.span;
    for await (const { type, payload } of framesOf(path)) {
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
