import { type FSWatcher, watch } from 'node:fs';
import { basename, dirname, join } from 'node:path';

const SOONEST_MS = 20;
const POLL_MS = 1000;
/** The pauses, in multiples of the processor time that a look takes: after a sign of change, and without one. */
const BUSY_PAUSE = 10;
const IDLE_PAUSE = 400;
const LONGEST_POLL_MS = 60_000;

/**
 * Calls `look` soon after the system tells of a change, and now and then anyway, since a network file system tells
 * of none. The more a look costs, the rarer it is.
 */
export class Lookout {
  private readonly watchers = new Map<string, FSWatcher | undefined>();
  private names = new Set<string>();
  private timer?: NodeJS.Timeout;
  private dueAt = Infinity;
  private costMs = 0;

  /** `look` gives the paths to watch. */
  constructor(
    private readonly look: () => Iterable<string>,
    private readonly onRename: (path: string) => void,
  ) {
    this.lookIn(0);
  }

  /** Makes sure of a look within that time. */
  lookIn(delayMs: number): void {
    const dueAt = performance.now() + delayMs;
    if (dueAt >= this.dueAt) return;
    clearTimeout(this.timer);
    this.dueAt = dueAt;
    this.timer = setTimeout(() => this.lookNow(), delayMs);
  }

  close(): void {
    clearTimeout(this.timer);
    this.watch([]);
  }

  private lookNow(): void {
    this.dueAt = Infinity;
    const [startMs, startUsage] = [performance.now(), process.cpuUsage()];
    this.watch([...this.look()]);
    const { user, system } = process.cpuUsage(startUsage);
    // The clock counts other processes' turns, and the usage counts other threads.
    this.costMs = Math.min(performance.now() - startMs, (user + system) / 1000);
    this.lookIn(Math.min(LONGEST_POLL_MS, Math.max(POLL_MS, this.costMs * IDLE_PAUSE)));
  }

  private watch(paths: string[]): void {
    this.names = new Set(paths.map((path) => basename(path)));
    const folders = new Set(paths.map((path) => dirname(path)));
    for (const [folder, watcher] of this.watchers) {
      if (folders.has(folder)) continue;
      watcher?.close();
      this.watchers.delete(folder);
    }
    for (const folder of folders) if (!this.watchers.has(folder)) this.watchers.set(folder, this.watcherOf(folder));
  }

  /** Polling covers a folder that cannot be watched. */
  private watcherOf(folder: string): FSWatcher | undefined {
    try {
      return watch(folder, (event, name) => {
        if (event === 'rename' && name) this.onRename(join(folder, name));
        if (event === 'rename' || !name || this.names.has(name))
          this.lookIn(Math.max(SOONEST_MS, this.costMs * BUSY_PAUSE));
      }).on('error', () => {});
    } catch {
      return undefined;
    }
  }
}
