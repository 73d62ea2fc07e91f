import type { Notify } from '../common/notes';
import type { Resources } from './job';

// What to give as standard input where that is a pipe or a file.
export { readPipe } from '../io/read/pipe';
export { RedirectedFile } from '../io/read/redirected-file';

/** How a run reaches the world. The engine itself knows nothing of the process or the terminal. */
export interface Environment {
  standardInput(): AsyncIterable<Uint8Array>;
  /** The bytes are valid only until it has returned, or its promise has settled. */
  standardOutput(bytes: Uint8Array): void | Promise<void>;
  /** The open file behind `standardOutput`, if there is one. It is closed once the results are in it. */
  outputFile?: { descriptor: number; close(): void };
  /** The width that a table on `standardOutput` must fit. It is asked for each table, since a window can be resized. */
  outputWidth?(): number | undefined;
  /**
   * Set where `standardOutput` is a terminal. It shows what `render` gives in place of what it last showed, and calls
   * `render` again after a resize, until it is given another or the run ends.
   */
  redraw?(render: () => Promise<Uint8Array>): Promise<void>;
  note: Notify;
  /** In place of `note`, for what a table left out to fit `outputWidth`. It holds for that one table. */
  noteCut?(message: string): void;
  /** The total is unknown where some input is a pipe. */
  progress?(bytes: number, total: number | undefined): void;
  /** Aborting it removes the run's locks and staged files at once, and then makes the run reject. */
  signal?: AbortSignal;
  /**
   * A live run calls this as it starts. What it gives is aborted when the user asks the run to stop, which should then
   * give its result a last time and return. `signal` is aborted only if that takes too long.
   */
  beginLive?(): AbortSignal;
  /** For V8, once several threads are at work. They hold for the whole process, so only its owner may give any. */
  compilerFlags?: string;
  /** Needed only to run on a cluster. */
  host?: Host;
}

/** The process that submits a job to a cluster and waits for it. */
export interface Host {
  /** The words that start a task on a node, before the path of its order and its index in that. */
  taskCommand: string[];
  /** What the user asked for, without this machine's defaults. */
  taskResources: Resources;
  version: string;
  cwd: string;
  env: Record<string, string | undefined>;
  progress?(progress: StageProgress): void;
}

export interface StageProgress {
  stage: string;
  tasks: number;
  done: number;
  running: number;
  /** Slurm's reason, if some task is still in the queue. */
  waitingFor?: string;
}
