// The envelope of saved state: a signature, a version, and frames whose checksums are chained. See docs/formats.md.
import { createHash } from 'node:crypto';
import { KvaggError } from '../common/errors';
import { printable } from '../common/text';
import { ExactReader } from './input/exact-reader';
import type { InputFile } from './input/paths';
import { nameOf, openSource, type StandardInput } from './input/sources';

export const FRAME = { header: 1, groups: 2, rejects: 3, end: 4 } as const;
export interface Frame {
  type: number;
  /** Valid until the next frame is read. */
  payload: Buffer;
}

const SIGNATURE = Buffer.from('\x89KVAGG\r\n', 'latin1');
const VERSION = 1;
const HEAD_BYTES = 12;
const DIGEST_BYTES = 16;
const LONGEST_FRAME = 1 << 29;

const digestOf = (previous: Uint8Array, head: Uint8Array, payload: Uint8Array): Buffer =>
  createHash('sha256').update(previous).update(head).update(payload).digest().subarray(0, DIGEST_BYTES);

function words(...values: number[]): Buffer {
  const bytes = Buffer.alloc(values.length * 4);
  for (const [i, value] of values.entries()) bytes.writeUInt32LE(value >>> 0, i * 4);
  return bytes;
}

export class FrameWriter {
  private digest: Buffer | undefined;

  constructor(private readonly sink: (bytes: Uint8Array) => void | Promise<void>) {}

  async write(type: number, payload: Uint8Array = Buffer.alloc(0)): Promise<void> {
    if (!this.digest) await this.sink(Buffer.concat([SIGNATURE, words(VERSION)]));
    const head = words(type, payload.length, ~payload.length);
    this.digest = digestOf(this.digest ?? SIGNATURE, head, payload);
    await this.sink(head);
    await this.sink(payload);
    await this.sink(this.digest);
  }
}

/** The bytes were read, and are not usable state. Reading them again would not help. */
export class UnusableState extends KvaggError {
  constructor(message: string) {
    super('data', message);
  }
}

export const damaged = (name: string, how = 'damaged'): KvaggError =>
  new UnusableState(`${printable(name)}: the saved state is ${how}`);

async function* framesOfOne(reader: ExactReader, name: string): AsyncIterable<Frame> {
  let digest: Buffer = SIGNATURE;
  for (let type = 0; type !== FRAME.end; ) {
    const head = Buffer.from(await reader.read(HEAD_BYTES));
    if (head.length < HEAD_BYTES) throw damaged(name, 'cut short');
    const length = head.readUInt32LE(4);
    const isFirst = type === 0;
    type = head.readUInt32LE(0);
    const isKnown = type >= FRAME.header && type <= FRAME.end && isFirst === (type === FRAME.header);
    if (!isKnown || length > LONGEST_FRAME || head.readInt32LE(8) !== ~length) throw damaged(name);
    const body = await reader.read(length + DIGEST_BYTES);
    if (body.length < length + DIGEST_BYTES) throw damaged(name, 'cut short');
    digest = digestOf(digest, head, body.subarray(0, length));
    if (!digest.equals(body.subarray(length))) throw damaged(name);
    yield { type, payload: body.subarray(0, length) };
  }
}

/** Streams the checked frames of a file, which may hold several saved states end to end, from the one at `offset`. */
export async function* readFrames(input: InputFile, standardInput?: StandardInput, offset = 0): AsyncIterable<Frame> {
  const name = nameOf(input);
  const reader = new ExactReader(openSource(input, {}, standardInput), offset);
  try {
    for (let isFirst = true; ; isFirst = false) {
      const start = await reader.read(SIGNATURE.length + 4);
      if (start.length === 0 && !isFirst) return;
      if (!start.subarray(0, SIGNATURE.length).equals(SIGNATURE.subarray(0, start.length))) {
        throw isFirst
          ? new UnusableState(`${printable(name)} is not saved state; --merge reads what --partial writes`)
          : damaged(name);
      }
      if (start.length < SIGNATURE.length + 4) throw damaged(name, 'cut short');
      const version = start.readUInt32LE(SIGNATURE.length);
      if (version !== VERSION)
        throw damaged(name, `of format version ${version}, and this kvagg reads version ${VERSION}`);
      yield* framesOfOne(reader, name);
    }
  } finally {
    await reader.close();
  }
}
