import type { StageProgress } from '../engine/environment';
import { writeError } from './terminal';

const DELAY_MS = 1000;
const REDRAW_MS = 100;
const BAR_WIDTH = 24;
const ERASE_LINE = '\r\x1b[K';

function formatBytes(bytes: number): string {
  const power = Math.min(4, Math.floor(Math.log10(Math.max(bytes, 1)) / 3));
  const amount = bytes / 1000 ** power;
  return `${amount.toFixed(amount < 10 && power > 0 ? 1 : 0)} ${['B', 'kB', 'MB', 'GB', 'TB'][power]}`;
}

function formatSeconds(seconds: number): string {
  if (seconds < 90) return `${Math.ceil(seconds)} s`;
  return seconds < 5400 ? `${Math.round(seconds / 60)} min` : `${(seconds / 3600).toFixed(1)} h`;
}

export function progressLine(bytes: number, total: number | undefined, seconds: number, width: number): string {
  const rate = `${formatBytes(bytes / seconds)}/s`;
  if (!total) return `${formatBytes(bytes)}  ${rate}`.slice(0, width - 1);
  const share = Math.min(1, bytes / total);
  const left =
    share >= 0.995 ? 'finishing' : bytes > 0 ? `${formatSeconds((seconds * (1 - share)) / share)} left` : 'starting';
  const figures = `${Math.floor(share * 100)}%  ${formatBytes(Math.min(bytes, total))} of ${formatBytes(total)}  ${rate}  ${left}`;
  return withBar(share, figures, width);
}

export function stageLine({ stage, tasks, done, running, waitingFor }: StageProgress, width: number): string {
  const waiting = waitingFor === undefined ? '' : `, waiting for Slurm (${waitingFor})`;
  return withBar(done / tasks, `${stage}: ${done} of ${tasks} done, ${running} running${waiting}`, width);
}

/** One line of at most `width` columns, less one so that it never wraps. The bar goes first where it does not fit. */
function withBar(share: number, figures: string, width: number): string {
  const filled = Math.round(share * BAR_WIDTH);
  const line = `${'█'.repeat(filled)}${'░'.repeat(BAR_WIDTH - filled)} ${figures}`;
  return (line.length < width ? line : figures).slice(0, width - 1);
}

/** A bar on standard error, which must be a terminal, once a run has passed a second. */
export class ProgressBar {
  private readonly start = Date.now();
  private nextDraw = this.start + DELAY_MS;
  private isShown = false;

  update(bytes: number, total: number | undefined): void {
    this.draw((width) => progressLine(bytes, total, (Date.now() - this.start) / 1000, width));
  }

  updateStage(progress: StageProgress): void {
    this.draw((width) => stageLine(progress, width));
  }

  private draw(line: (width: number) => string): void {
    const now = Date.now();
    if (now < this.nextDraw) return;
    this.nextDraw = now + REDRAW_MS;
    this.isShown = true;
    writeError(ERASE_LINE + line(process.stderr.columns || 80));
  }

  erase(): void {
    if (this.isShown) writeError(ERASE_LINE);
    this.isShown = false;
  }

  /** Once results flow to the same screen, or to a pager on it, a bar would only tear them. */
  stop(): void {
    this.erase();
    this.nextDraw = Infinity;
  }
}
