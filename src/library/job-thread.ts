import { Worker } from 'node:worker_threads';
import { distPath } from '../common/dist';
import { KvaggError, usageError } from '../common/errors';
import { chunksOf, namesPaths } from './input';
import type { Job } from './job';
import type { FromJob, Start, ToJob } from './messages';
import type { Input, Options } from './types';

/** How long a mapper or an expression may go on after its job is told to stop. */
const PATIENCE_MS = 5000;

/** The caller's side of a job that runs in a worker thread. */
export class JobThread {
  private readonly worker: Worker;
  private readonly exit: Promise<void>;
  private readonly stream: { destroy?(): void } | undefined;
  private readonly chunks: AsyncIterator<Uint8Array | string> | undefined;
  private readonly runsUserCode: boolean;
  private readonly pieces: Uint8Array[] = [];
  private isOver = false;
  private failure: { reason: unknown } | undefined;
  private stopping: Promise<void> | undefined;
  private wake = (): void => {};
  private readonly onAbort = (): void => this.fail(this.options.signal?.reason);

  constructor(
    job: Job,
    input: Input,
    private readonly options: Options,
    isWatched = false,
  ) {
    this.stream = namesPaths(input) ? undefined : (input as object);
    this.chunks = namesPaths(input) ? undefined : chunksOf(input);
    const hasIf = Array.isArray(job?.aggregates) && job.aggregates.some((aggregate) => aggregate?.if);
    this.runsUserCode =
      hasIf || [job?.map, job?.value, job?.where, job?.let, job?.having, job?.derive, job?.assert].some(Boolean);
    this.worker = startWorker({ job, paths: namesPaths(input) ? [input].flat() : undefined, isWatched });
    this.exit = new Promise((resolve) => this.worker.once('exit', () => resolve()));
    this.worker
      .on('message', (message: FromJob) => this.receive(message).catch((error) => this.fail(error)))
      .on('error', (error) => this.fail(error))
      .on('exit', (code) => this.isOver || this.fail(new Error(`the job's thread ended with code ${code}`)));
    options.signal?.addEventListener('abort', this.onAbort);
    // A stream that cannot be opened says so before the job has asked for any of it.
    (input as Partial<NodeJS.EventEmitter> | undefined)?.on?.('error', (error) => this.fail(error));
  }

  /** The job's output. The job waits while it is not taken. */
  async *output(): AsyncIterable<Uint8Array> {
    for (;;) {
      const piece = this.pieces.shift();
      if (piece) {
        this.send({ type: 'taken' });
        // A loop that is abandoned here must not keep the process alive.
        this.worker.unref();
        yield piece;
        this.worker.ref();
      } else if (this.failure) throw this.failure.reason;
      else if (this.isOver) return;
      else await new Promise<void>((resolve) => Object.assign(this, { wake: resolve }));
    }
  }

  /** Settles once the thread is gone. */
  stop(): Promise<void> {
    this.stopping ??= this.endThread();
    return this.stopping;
  }

  private async endThread(): Promise<void> {
    this.options.signal?.removeEventListener('abort', this.onAbort);
    this.worker.ref();
    // The job is asked and not terminated, since only it can close its files.
    this.send({ type: 'stop' });
    const timer = this.runsUserCode ? setTimeout(() => this.worker.terminate(), PATIENCE_MS) : undefined;
    // `return` waits behind a read that a silent stream may never answer.
    this.stream?.destroy?.();
    Promise.resolve(this.chunks?.return?.()).catch(() => {});
    await this.exit;
    clearTimeout(timer);
  }

  private async receive(message: FromJob): Promise<void> {
    if (message.type === 'read') return this.sendInput();
    if (message.type === 'note') return this.options.onNote?.(message.message);
    if (message.type === 'output') this.pieces.push(message.bytes);
    else {
      const { failure } = message;
      this.isOver = true;
      if (failure) this.fail(failure.kind ? new KvaggError(failure.kind, failure.message) : new Error(failure.message));
      void this.worker.terminate();
    }
    this.wake();
  }

  private async sendInput(): Promise<void> {
    const step = await this.chunks?.next();
    if (!step || step.done) return this.send({ type: 'input' });
    const chunk = typeof step.value === 'string' ? Buffer.from(step.value) : step.value;
    // A view would be sent with the whole of its buffer.
    this.send({ type: 'input', bytes: new Uint8Array(chunk) });
  }

  private fail(reason: unknown): void {
    this.failure ??= { reason };
    void this.stop();
    this.wake();
  }

  private send(message: ToJob): void {
    this.worker.postMessage(message);
  }
}

function startWorker(workerData: Start): Worker {
  try {
    // The job's own workers would inherit tracking, which closes temporary files that other threads still read.
    return new Worker(distPath('library-worker.js'), { workerData, execArgv: [], trackUnmanagedFds: false });
  } catch (error) {
    if ((error as Error).name !== 'DataCloneError') throw error;
    throw usageError('a job is plain data; give a mapper or an expression as its source text');
  }
}
