import { resolve } from 'node:path';
import { printable } from '../../common/text';
import { isNamedAfter } from './copies';
import type { GrowingFile, ReadContext } from './growing-file';

interface History {
  holder: GrowingFile;
  /** How often the system has told of a file leaving or taking the name. */
  renames: number;
  /** How many of the files that took it have been seen. */
  arrivals: number;
}

/** Other systems tell of any change as a rename. */
const COUNTS_RENAMES = process.platform === 'linux';

/** Keeps account of the files that each name has had, to notice one that came and went between two looks. */
export class Successions {
  private readonly histories = new Map<string, History>();

  countRename(path: string): void {
    const history = this.histories.get(resolve(path));
    if (history && COUNTS_RENAMES) history.renames++;
  }

  /** Call after each look, with the file under each name and the paths at which new files were found. */
  update(holders: ReadonlyMap<string, GrowingFile>, found: readonly string[], context: ReadContext): void {
    const present = new Set<string>();
    for (const [path, file] of holders) {
      const key = resolve(path);
      const history = this.histories.get(key) ?? { holder: file, renames: 0, arrivals: 0 };
      this.histories.set(key, history);
      present.add(key);
      const { holder } = history;
      history.holder = file;
      if (holder === file && history.renames <= 2 * history.arrivals + 1) continue;
      // Old rotations pass through many names, and have been read under the first.
      if ([...holders.keys()].some((other) => other !== path && isNamedAfter(path, other))) continue;
      history.arrivals += 1 + found.filter((other) => other !== path && isNamedAfter(other, path)).length;
      if (history.renames > 2 * history.arrivals + 1) {
        context.note(
          `${printable(path)} was replaced again before it could be read, so the lines of a whole file may be missed`,
        );
        history.renames = history.arrivals = 0;
      } else if (holder !== file) context.suspectGap(path, holder.stats.mtimeNs);
    }
    for (const [key, { holder }] of this.histories)
      if (!present.has(key) && holder.isClosed) this.histories.delete(key);
  }
}
