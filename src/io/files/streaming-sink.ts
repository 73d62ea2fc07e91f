// A streaming sink of Spark writes its parts in place, and commits them by listing them in a log.
import { readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { fileError } from '../../common/errors';
import { readFolder } from './look-up';

export const SINK_LOG = '_spark_metadata';

/** The names of the parts that a sink's log lists. Each holds a UUID, so their folders do not matter. */
export function committedParts(log: string): Set<string> {
  const batches = readFolder(log)
    .filter((name) => /^\d+(?:\.compact)?$/.test(name))
    .sort((a, b) => Number.parseInt(a, 10) - Number.parseInt(b, 10));
  // A compacted batch repeats all those before it.
  const current = batches.slice(
    Math.max(
      0,
      batches.findLastIndex((name) => name.endsWith('.compact')),
    ),
  );
  const parts = new Set<string>();
  for (const path of current.map((name) => join(log, name))) {
    try {
      const [version, ...lines] = readFileSync(path, 'utf8').trim().split(/\r?\n/);
      if (version !== 'v1') throw new Error('it is of an unknown version');
      for (const entry of lines.map((line) => JSON.parse(line)))
        parts[entry.action === 'delete' ? 'delete' : 'add'](decodeURIComponent(basename(entry.path)));
    } catch (error) {
      throw fileError("read Spark's log", path, error);
    }
  }
  return parts;
}
