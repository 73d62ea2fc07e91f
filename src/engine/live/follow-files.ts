import { statsOf } from '../../common/descriptors';
import { printable } from '../../common/text';
import type { FoundFile } from '../../io/files/listing';
import { ownFileTest } from '../../io/files/own-files';
import { type FollowedFile, follow } from '../../io/follow/follower';
import type { InputReader } from '../../io/read/input-reader';
import { ownPathsOf } from '../find-inputs';
import type { Run } from '../run';
import { Handover } from './handover';
import { firstLineOf, Headers } from './headers';
import type { LiveRun } from './presenter';

/** Reads one file's chunks to their end, and tells which reader it uses. */
type ReadFile = (path: string, chunks: AsyncIterable<Uint8Array>, use: (reader: InputReader) => void) => Promise<void>;

interface OpenFile {
  chunks: Handover<Uint8Array>;
  /** Until it is known as a header. */
  firstLine?: Buffer;
  reader?: InputReader;
}

/** Standard output counts too: where it goes to a match, each result would be input for the next. */
function ownFileTestOf({ job, environment: { outputFile } }: Run): (file: FoundFile) => boolean {
  const isWritten = ownFileTest(job.output.target, ownPathsOf(job));
  const output = outputFile && statsOf(outputFile.descriptor);
  return (file) => (file.stats.ino === output?.ino && file.stats.dev === output.dev) || isWritten(file);
}

/** Hands each of the job's files to `read` as it grows, until `signal` is aborted. */
export async function followFiles({ run, journal }: LiveRun, signal: AbortSignal, read: ReadFile): Promise<void> {
  const files = new Map<FollowedFile, OpenFile>();
  const headers = new Headers();

  function begin(path: string, firstLine: Buffer): OpenFile {
    const file: OpenFile = {
      firstLine,
      chunks: new Handover((chunks) => read(path, chunks, (reader) => Object.assign(file, { reader }))),
    };
    return file;
  }
  function withHeader(path: string, start: Uint8Array): Uint8Array {
    const header = headers.missingBefore(path, firstLineOf(start));
    if (!header) return start;
    run.environment.note(`${printable(path)} began again without a header, so its last one is read as its line 1`);
    return Buffer.concat([header, start]);
  }

  const options = { signal, note: journal.note, allowEmpty: run.job.allowEmpty, isOwn: ownFileTestOf(run) };
  for await (const event of follow(run.job.inputs, options)) {
    if ('bytes' in event) {
      const { path } = event.file;
      const bytes = files.has(event.file) ? event.bytes : withHeader(path, event.bytes);
      const file = files.get(event.file) ?? begin(path, firstLineOf(bytes));
      files.set(event.file, file);
      await file.chunks.give(bytes);
      const opened = file.reader?.opened;
      if (file.firstLine && opened && headers.learn(path, file.firstLine, opened)) file.firstLine = undefined;
    } else if ('ended' in event) {
      await files.get(event.file)?.chunks.end();
      files.delete(event.file);
    }
  }
}
