import { dataError } from './errors';

const MIB = 2 ** 20;

/** What `--memory` allows a step of the run. Every step that holds data by its size asks here. */
export interface MemoryAccount {
  /** How many bytes one step may work on at a time. Whatever can be divided is divided to fit. */
  readonly workingBytes: number;
  /** The most for one thing that cannot be divided, with its copies. */
  readonly wholeBytes: number;
}

/** Refuses a thing that must be in memory whole, if it does not fit. */
export function expectToFit({ wholeBytes }: MemoryAccount, bytes: number, what: string): void {
  if (bytes > wholeBytes)
    throw dataError(`${what} needs more than the ${Math.floor(wholeBytes / MIB)} MiB that it may take; raise --memory`);
}
