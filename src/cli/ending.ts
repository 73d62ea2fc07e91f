// How the command ends: what it says last, and with which code.

import { KvaggError, messageOf, ResultsUnwanted } from '../common/errors';
import { printable } from '../common/text';
import { drained, stopBlockingOnPipes, writeMessage } from './terminal';

export const EXIT = { data: 1, usage: 2, assertion: 3, busy: 75 };
const SIGNAL_EXITS = { SIGHUP: 129, SIGINT: 130, SIGTERM: 143 };
type Signal = keyof typeof SIGNAL_EXITS;
/** How long after a signal the last output may take to reach its reader. */
const GRACE_MS = 200;
/** How long a live run may take over its last result. */
const LAST_RESULT_MS = 5000;

export interface Signals {
  abort: AbortSignal;
  /** Makes the first signal only ask the run to stop, by aborting what this gives. */
  askFirst(): AbortSignal;
}

/**
 * Makes a signal abort the run instead of killing the process. It is only for a run that has something to undo,
 * since a caught signal cannot stop a mapper that never returns.
 */
export type CatchSignals = () => Signals;

/** Runs a command, and gives the exit code once it has finished, failed or been told to stop. */
export async function exitCodeOf(command: (catchSignals: CatchSignals) => Promise<number>): Promise<number> {
  let caught: Signal | undefined;
  let isAborted = false;
  const ending = await new Promise<number | Signal>((end) => {
    function catchSignals(): Signals {
      const controller = new AbortController();
      let request: AbortController | undefined;
      function abort(signal: Signal): void {
        isAborted = true;
        controller.abort();
        end(signal);
      }
      stopBlockingOnPipes();
      // A mapper may end the process by itself.
      process.once('exit', () => controller.abort());
      for (const signal of Object.keys(SIGNAL_EXITS) as Signal[]) {
        process.on(signal, () => {
          caught ??= signal;
          if (!request || request.signal.aborted) return abort(caught);
          setTimeout(abort, LAST_RESULT_MS, caught).unref();
          request.abort();
        });
      }
      function askFirst(): AbortSignal {
        request ??= new AbortController();
        return request.signal;
      }
      return { abort: controller.signal, askFirst };
    }
    void command(catchSignals)
      .catch((error) => (caught && isAborted ? SIGNAL_EXITS[caught] : report(error)))
      .then((code) => drained().then(() => end(caught ?? code)));
  });
  return typeof ending === 'number' ? ending : leaveOn(ending);
}

function report(error: unknown): number {
  if (error instanceof ResultsUnwanted) return 0;
  if (error instanceof KvaggError) {
    writeMessage(error.message);
    return EXIT[error.kind];
  }
  const details =
    process.env.KVAGG_DEBUG && error instanceof Error
      ? (error.stack ?? error.message)
      : `${printable(messageOf(error))} (KVAGG_DEBUG=1 shows where)`;
  writeMessage(`unexpected failure: ${details}`);
  return EXIT.data;
}

const isInFileCall = (): boolean => process.getActiveResourcesInfo().some((name) => name.startsWith('FSReq'));

async function leaveOn(signal: Signal): Promise<number> {
  const deadline = Date.now() + GRACE_MS;
  do await new Promise((resolve) => setTimeout(resolve, 1));
  while (isInFileCall() && Date.now() < deadline);
  if (isInFileCall()) {
    // Node cannot exit while one of its threads waits on a pipe. A shell gives the same code to death by the signal.
    process.removeAllListeners(signal);
    process.kill(process.pid, signal);
  }
  return SIGNAL_EXITS[signal];
}
