import { setFlagsFromString } from 'node:v8';
import { type MessagePort, parentPort, workerData } from 'node:worker_threads';
import { COUNTER } from '../memory/budget';
import { failureOf, type ScanResult } from '../scan/scan-result';
import { scanShare } from '../scan/schedule';
import { finishShare } from './finish-share';
import type { Answer, Command, Reduced, WorkerData } from './pool';
import { ThreadContext } from './thread-context';

/** The life of a worker thread: it answers commands until it is ended. */
export function serve(): void {
  const port = parentPort as MessagePort;
  const { setup, index, workers, compilerFlags } = workerData as WorkerData;
  const planned = new Promise<ThreadContext>((resolve) => resolve(new ThreadContext(setup, index)));
  // A fault in the job is the answer to the first command.
  planned.catch(() => {});
  // A change of flags voids every code cache, so it waits until the last thread has loaded what its plan needs.
  if (Atomics.add(setup.budget.counters, COUNTER.startedWorkers, 1) === workers - 1 && compilerFlags)
    setFlagsFromString(compilerFlags);

  async function obey(command: Command): Promise<ScanResult[] | Reduced> {
    const thread = await planned;
    if ('scan' in command) return scanShare(thread, command.scan);
    return finishShare(thread, command.reduce);
  }

  port.on('message', async (command: Command) => {
    const answer: Answer = await obey(command).then(
      (result) => ({ result }),
      (error) => ({ failure: failureOf(error) }),
    );
    port.postMessage(answer);
  });
}
