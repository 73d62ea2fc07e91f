// What was written to a log between the last read and its truncation is only in the copy that rotation made.

import { closeSync, openSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { isCompressedPath } from '../codecs/registry';
import { readFolder, statIfPresent } from '../files/look-up';
import { chunksOf, codecOf, decompressed, isNamedAfter, traceOfStart } from './copies';
import type { Trace } from './trace';

/** A log as it was when it was last read. */
export interface Truncated {
  path: string;
  trace: Trace;
  modifiedNs: bigint;
}

/** The unread end of the log, if it has a copy beside it or among `matches`. Otherwise it calls `onNoCopy`. */
export async function* remainderOf(log: Truncated, matches: string[], onNoCopy: () => void): AsyncGenerator<Buffer> {
  const { trace } = log;
  for (const { descriptor } of openCandidates(log, matches)) {
    try {
      const codec = codecOf(descriptor);
      if (trace.isStartOf(descriptor)) return yield* chunksOf(descriptor, trace.length);
      const start = await traceOfStart(descriptor);
      // All of a copy that is shorter has been read.
      if (!codec && !start.hasFewLines && start.mayBeCopyOf(trace)) return;
      if (!codec || !trace.mayBeCopyOf(start)) continue;
      let position = 0;
      for await (const bytes of decompressed(descriptor, codec)) {
        if (position + bytes.length > trace.length) yield bytes.subarray(Math.max(0, trace.length - position));
        position += bytes.length;
      }
      return;
    } finally {
      closeSync(descriptor);
    }
  }
  onNoCopy();
}

/** Plain copies come first, as a compressed one is unfinished for as long as its source is there. */
export function* openCandidates(
  { path, modifiedNs }: Omit<Truncated, 'trace'>,
  matches: string[],
): Generator<{ copy: string; descriptor: number }> {
  const candidates = () => {
    const beside = orNothing(() => readFolder(dirname(path)).map((name) => join(dirname(path), name))) ?? [];
    return [...beside, ...matches].filter((copy) => isNamedAfter(copy, path));
  };
  for (const isCompressed of [false, true]) {
    for (const copy of candidates().filter((name) => isCompressedPath(name) === isCompressed)) {
      const stats = orNothing(() => statIfPresent(copy));
      // An older copy may start alike, as with a header.
      if (!stats?.isFile() || stats.mtimeNs < modifiedNs) continue;
      const descriptor = orNothing(() => openSync(copy, 'r'));
      if (descriptor !== undefined) yield { copy, descriptor };
    }
  }
}

/** Nobody asked for these files to be read, so it is no error if they cannot be. */
function orNothing<T>(call: () => T): T | undefined {
  try {
    return call();
  } catch {
    return undefined;
  }
}
