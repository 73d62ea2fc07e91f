/**
 * Files, globs and folders; a stream of the input's bytes or text, or a `readline` interface; or records, as plain
 * objects. A stream is closed when the job ends.
 */
export type Input =
  string | readonly string[] | AsyncIterable<Uint8Array | string> | Iterable<object> | AsyncIterable<object>;

export interface Options {
  /** Stops the job. The loop over the rows then throws the signal's reason. */
  signal?: AbortSignal;
  /** Gets what the command would print as a note, such as how many bad rows were skipped. */
  onNote?: (message: string) => void;
  /** Gives every number as a string of its digits. Otherwise only those are strings that a double cannot hold. */
  numbersAsText?: boolean;
}

export type Value = null | boolean | number | string | Value[] | { [name: string]: Value };

export type Row = Record<string, Value>;
