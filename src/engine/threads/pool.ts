import { Worker } from 'node:worker_threads';
import { distPath } from '../../common/dist';
import type { OrderedSample } from '../../common/report';
import type { Stored } from '../../common/spill-store';
import type { Contest } from '../../ops/contenders';
import type { RankedRun } from '../../ops/ranked-runs';
import { COUNTER } from '../memory/budget';
import type { Piece } from '../memory/piece';
import { errorOf, type Failure, type ScanResult } from '../scan/scan-result';
import type { ShareRequest, Workers } from '../scan/schedule';
import type { Setup } from './thread-context';

export interface WorkerData {
  setup: Setup;
  index: number;
  workers: number;
  compilerFlags: string | undefined;
}

export interface FinishRequest {
  partitions: Piece[][];
  /** Counts the partitions that any thread has begun. */
  taken: Int32Array;
  /** Those of all the input. */
  samples: OrderedSample[];
  contest: Contest | undefined;
}

export type Command = { scan: ShareRequest } | { reduce: FinishRequest };
export type Answer = { result: unknown } | { failure: Failure };

export interface Reduced {
  runs: RankedRun[];
  lists: Map<string, Stored[]>;
  /** How many groups could not win the contest. */
  unfinished: number;
  /** What finishing the groups found to tell the user, by topic. */
  notes: [topic: string, text: string][];
}

const PATIENCE_MS = 500;

/** Starts the worker threads, and gives them their commands. */
export class Pool implements Workers {
  private readonly workers: { worker: Worker; death: Promise<never> }[];
  private readonly outcomes: Promise<unknown>[] = [];
  private closing: Promise<void> | undefined;

  constructor(
    private readonly setup: Setup,
    readonly size: number,
    compilerFlags?: string,
  ) {
    this.workers = Array.from({ length: size }, (_, i) => {
      const workerData: WorkerData = { setup, index: i + 1, workers: size, compilerFlags };
      // A worker's temporary file is read by other threads, so its descriptor must outlive the worker.
      const worker = new Worker(distPath('worker.js'), { workerData, trackUnmanagedFds: false });
      const death = new Promise<never>((_resolve, reject) => {
        worker
          .once('error', reject)
          .once('exit', (code) => reject(new Error(`a worker thread ended with code ${code}`)));
      });
      death.catch(() => {});
      return { worker, death };
    });
  }

  scan(index: number, request: ShareRequest): Promise<ScanResult[]> {
    return this.ask(index, { scan: request });
  }

  reduce(request: FinishRequest): Promise<Reduced>[] {
    return this.workers.map((_, index) => this.ask(index, { reduce: request }));
  }

  close(): Promise<void> {
    this.closing ??= this.stopWorkers();
    return this.closing;
  }

  /** A busy worker is first asked to stop, so that it closes its input. */
  private async stopWorkers(): Promise<void> {
    Atomics.store(this.setup.budget.counters, COUNTER.isOver, 1);
    await Promise.race([
      Promise.all(this.outcomes),
      new Promise((resolve) => setTimeout(resolve, PATIENCE_MS).unref()),
    ]);
    await Promise.all(this.workers.map(({ worker }) => worker.terminate()));
  }

  private ask<T>(index: number, command: Command): Promise<T> {
    const { worker, death } = this.workers[index];
    const answer = new Promise<T>((resolve, reject) => {
      worker.once('message', (message: Answer) =>
        'result' in message ? resolve(message.result as T) : reject(errorOf(message.failure)),
      );
    });
    worker.postMessage(command);
    const outcome = Promise.race([answer, death]);
    // The main thread is busy meanwhile, and looks at a failure only later.
    this.outcomes.push(outcome.catch(() => {}));
    return outcome;
  }
}
