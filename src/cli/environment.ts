// How a run that the command starts reaches the process and its terminal.
import { isTerminal } from '../common/descriptors';
import type { Environment } from '../engine/environment';
import type { Job } from '../engine/job';
import type { CatchSignals } from './ending';
import type { LiveScreen } from './live-screen';
import type { Invocation } from './parse';
import { ProgressBar } from './progress';
import { closeOutput, STDERR, STDOUT, standardInput, terminalWidth, writeMessage, writeOutput } from './terminal';

export interface CommandEnvironment {
  environment: Environment;
  bar?: ProgressBar;
  /** Takes the bar or the live screen down. */
  end(hasSucceeded: boolean): void;
}

const leavesTraces = ({ runner, output, cache, badRows }: Job): boolean =>
  runner !== 'local' || output.target !== undefined || cache !== undefined || badRows.rejects !== undefined;

const drawsColoredTable = ({ output }: Job): boolean => output.color && (output.format ?? 'table') === 'table';

const movesCursor = (fd: number): boolean => process.env.TERM !== 'dumb' && isTerminal(fd);

export function environmentFor({ job, progress, quiet }: Invocation, catchSignals: CatchSignals): CommandEnvironment {
  const bar = progress && !quiet && movesCursor(STDERR) ? new ProgressBar() : undefined;
  // A bar left on the screen matters less than a mapper that cannot be stopped.
  let signals = leavesTraces(job) || (bar && job.query.map === undefined) ? catchSignals() : undefined;
  let screen: LiveScreen | undefined;
  let isAskedToStop = (): boolean => false;

  function end(hasSucceeded: boolean): void {
    bar?.stop();
    screen?.close(hasSucceeded && !isAskedToStop() ? 'whole' : 'fitted');
  }
  function note(message: string): void {
    bar?.erase();
    if (quiet) return;
    if (screen) screen.note(`note: ${message}`);
    else writeMessage(`note: ${message}`);
  }
  function beginLive(): AbortSignal {
    bar?.stop();
    signals ??= catchSignals();
    signals.abort.addEventListener('abort', () => end(false));
    if (movesCursor(STDOUT)) {
      const { LiveScreen } = require('./live-screen') as typeof import('./live-screen');
      screen ??= new LiveScreen(drawsColoredTable(job));
    }
    const request = signals.askFirst();
    isAskedToStop = () => request.aborted;
    return request;
  }
  function redraw(render: () => Promise<Uint8Array>): Promise<void> {
    if (!screen) beginLive();
    return (screen as LiveScreen).redraw(render);
  }

  signals?.abort.addEventListener('abort', () => bar?.stop());
  const environment: Environment = {
    standardInput,
    standardOutput(bytes) {
      signals?.abort.throwIfAborted();
      bar?.stop();
      return writeOutput(bytes);
    },
    outputFile: { descriptor: STDOUT, close: closeOutput },
    outputWidth: () => terminalWidth(STDOUT),
    redraw: movesCursor(STDOUT) ? redraw : undefined,
    note,
    noteCut: (message) => (screen?.isOpen && !quiet ? screen.noteCut(`note: ${message}`) : note(message)),
    progress: bar && ((bytes, total) => bar.update(bytes, total)),
    signal: signals?.abort,
    beginLive,
  };
  return { environment, bar, end };
}
