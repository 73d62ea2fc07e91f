import { getSystemErrorMap } from 'node:util';
import { printable } from './text';

/**
 * `data`: bad input, or input or output failed. `usage`: a bad flag, column or expression. `busy`: a lock is held.
 * `assertion`: the result is not as `--assert` asks.
 */
export type ErrorKind = 'data' | 'usage' | 'busy' | 'assertion';

/** A failure that the user can act on. Its message is shown as it is, without a stack. */
export class KvaggError extends Error {
  override readonly name = 'KvaggError';

  constructor(
    readonly kind: ErrorKind,
    message: string,
  ) {
    super(message);
  }
}

export const dataError = (message: string): KvaggError => new KvaggError('data', message);
export const usageError = (message: string): KvaggError => new KvaggError('usage', message);

export const errorCode = (error: unknown): string | undefined => (error as NodeJS.ErrnoException | null)?.code;

export const messageOf = (error: unknown): string => (error instanceof Error ? error.message : String(error));

/** Words a failed system call as "cannot read a.csv: permission denied". */
export function fileError(action: string, path: string, error: unknown, advice = ''): KvaggError {
  if (error instanceof KvaggError) return error;
  const errno = (error as NodeJS.ErrnoException).errno;
  const cause = getSystemErrorMap().get(errno ?? 0)?.[1] ?? messageOf(error);
  return dataError(`cannot ${action} ${printable(path)}: ${printable(cause)}${advice && `; ${advice}`}`);
}

/** The reader of the results wants no more of them, as `head` does. It stops the run, and is no failure. */
export class ResultsUnwanted extends Error {}

/** As `fileError`, for the results alone: any other pipe that closes is a failure. */
export const resultsError = (action: string, path: string, error: unknown): Error =>
  errorCode(error) === 'EPIPE' ? new ResultsUnwanted() : fileError(action, path, error);
