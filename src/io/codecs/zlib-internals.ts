/**
 * What lies beneath Node's streams of zlib, and lets them write into one buffer over and over. It is private, so every
 * user has another way for a Node that lacks it.
 */
export interface Internals {
  _handle?: {
    writeSync?(
      flush: number,
      input: Uint8Array,
      from: number,
      length: number,
      output: Buffer,
      to: number,
      free: number,
    ): void;
  };
  /** After a write: the output space and the input that are left. */
  _writeState?: Uint32Array;
}
