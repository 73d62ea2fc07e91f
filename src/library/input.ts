import { Interface } from 'node:readline';
import { Interface as PromisingInterface } from 'node:readline/promises';
import { usageError } from '../common/errors';
import type { Input } from './types';

/** Records and lines are sent some at a time, as each message costs far more than a record. */
const CHUNK_LENGTH = 1 << 16;
const PAUSE = Symbol('pause');

const isIterable = (input: unknown): boolean =>
  Symbol.asyncIterator in Object(input) || Symbol.iterator in Object(input);

const isRecord = (item: unknown): item is object =>
  typeof item === 'object' && item !== null && [Object.prototype, null].includes(Object.getPrototypeOf(item));

/** A list of paths has no records. One that is empty is refused as such, since a pattern that matched nothing gives it. */
export const namesPaths = (input: Input): input is string | readonly string[] =>
  typeof input === 'string' || !isIterable(input) || (Array.isArray(input) && !input.some(isRecord));

function lineOf(record: object): string {
  const mark = '\0kvagg-number';
  let hasMarks = false;
  // JSON has no word for these, and would lose or refuse them.
  const json = JSON.stringify(record, (_, value) => {
    if (typeof value !== 'bigint' && (typeof value !== 'number' || Number.isFinite(value))) return value;
    hasMarks = true;
    return `${mark}${value}`;
  });
  return `${hasMarks ? json.replace(/"\\u0000kvagg-number([^"]*)"/g, '$1') : json}\n`;
}

/** The bytes or text of an input that is no path: a stream's as they are, and a line for each record or line. */
export function chunksOf(input: Exclude<Input, string>): AsyncIterator<Uint8Array | string> {
  // Made at once, as readline drops the lines that come before it is asked.
  const items = (
    Symbol.asyncIterator in input ? input[Symbol.asyncIterator]() : input[Symbol.iterator]()
  ) as AsyncIterator<unknown>;
  const givesLines = input instanceof Interface || input instanceof PromisingInterface;
  let ahead: Promise<IteratorResult<unknown>> | undefined;

  function textOf(item: unknown): string {
    if (givesLines) return `${item}\n`;
    if (isRecord(item)) return lineOf(item);
    throw usageError('the input must give bytes, text or plain objects, and only one of these kinds');
  }

  async function next(): Promise<IteratorResult<Uint8Array | string>> {
    const first = await (ahead ?? items.next());
    ahead = undefined;
    if (first.done) return first;
    if (!givesLines && (typeof first.value === 'string' || ArrayBuffer.isView(first.value)))
      return { value: first.value as Uint8Array | string };
    let text = textOf(first.value);
    // What is there goes at once, for a live job.
    const paused = new Promise<typeof PAUSE>((resolve) => setImmediate(resolve, PAUSE));
    while (text.length < CHUNK_LENGTH) {
      ahead = Promise.resolve(items.next());
      const step = await Promise.race([ahead, paused]);
      if (step === PAUSE) ahead.catch(() => {});
      if (step === PAUSE || step.done) break;
      ahead = undefined;
      text += textOf(step.value);
    }
    return { value: text };
  }

  return { next, return: async () => (await items.return?.()) as IteratorResult<string> };
}
