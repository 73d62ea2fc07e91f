import type { OnReadOpts, SocketConstructorOpts } from 'node:net';

/** What a pipe holds on Linux. After a read that fills the buffer, Node reads on without asking the system what is ready. */
const CHUNK_BYTES = 1 << 16;

/**
 * Reads a pipe or a socket on the event loop, so that a signal is heard while it is silent. Every chunk is in the same
 * memory and lasts until the next: a stream allocates each, which takes longer than reading it.
 */
export async function* readPipe(fd: number, signal?: AbortSignal): AsyncGenerator<Uint8Array> {
  const { Socket } = require('node:net') as typeof import('node:net');
  const buffer = Buffer.allocUnsafeSlow(CHUNK_BYTES);
  let arrival = nextArrival();
  const options: SocketConstructorOpts & { onread: OnReadOpts } = {
    fd,
    readable: true,
    writable: false,
    signal,
    onread: {
      buffer,
      callback(length) {
        arrival.resolve(length);
        // Pauses, until the chunk has been used.
        return false;
      },
    },
  };
  const socket = new Socket(options).on('end', () => arrival.resolve(0)).on('error', (error) => arrival.reject(error));
  try {
    for (let length = await arrival.length; length > 0; length = await arrival.length) {
      arrival = nextArrival();
      yield buffer.subarray(0, length);
      socket.resume();
    }
  } finally {
    socket.destroy();
  }
}

function nextArrival(): { length: Promise<number>; resolve(length: number): void; reject(error: Error): void } {
  let resolve!: (length: number) => void;
  let reject!: (error: Error) => void;
  const length = new Promise<number>((...settlers) => {
    [resolve, reject] = settlers;
  });
  // A reader that has stopped never asks for it.
  length.catch(() => {});
  return { length, resolve, reject };
}
