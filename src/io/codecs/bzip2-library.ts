import { readFileSync } from 'node:fs';

/**
 * libbzip2, beneath the package's wrapper, which would load it through `fetch` and fail. It is private, so package.json
 * pins the version. The packages in plain JavaScript, seek-bzip and unbzip2-stream, are slower, and let the length of a
 * run overflow, so that damaged data can keep them in a loop for ever.
 */
interface Bindings {
  HEAPU8: Uint8Array;
  _malloc(bytes: number): number;
  _free(address: number): void;
  decompress(
    target: number,
    capacity: number,
    source: number,
    length: number,
    savesMemory: number,
  ): { code: number; buffer?: Uint8Array };
}

const MEMORY_ERROR = -3;
const OUTPUT_FULL = -8;
/** A block holds 900,000 bytes, of which every five may stand for a run of 259. Few need more than the first size. */
const BUFFER_SIZES = [2 << 20, 8 << 20, (900_000 / 5) * 259];
const PROCESS_EVENTS = ['uncaughtException', 'unhandledRejection'];

/** Decodes a whole stream of one block. Gives undefined if it is damaged. */
export type DecodeBzip2 = (stream: Uint8Array) => Buffer | undefined;

let loading: Promise<Bindings> | undefined;

/** The module listens for the process's uncaught errors as it starts, and would throw them again. */
function load(): Promise<Bindings> {
  const start = require('@foxglove/wasm-bz2/wasm/module.js') as (options: object) => Promise<Bindings>;
  const wasmBinary = readFileSync(require.resolve('@foxglove/wasm-bz2/wasm/module.wasm'));
  const emitter: NodeJS.EventEmitter = process;
  const counts = PROCESS_EVENTS.map((event) => emitter.listenerCount(event));
  const started = start({ wasmBinary });
  for (const [i, event] of PROCESS_EVENTS.entries())
    for (const added of emitter.listeners(event).slice(counts[i])) emitter.off(event, added as () => void);
  return started;
}

export async function loadBzip2(): Promise<DecodeBzip2> {
  loading ??= load();
  const bindings = await loading;
  return (stream) => {
    for (const capacity of BUFFER_SIZES) {
      const target = bindings._malloc(capacity + stream.length);
      if (target === 0) throw new Error('out of memory');
      try {
        bindings.HEAPU8.set(stream, target + capacity);
        const { code, buffer } = bindings.decompress(target, capacity, target + capacity, stream.length, 0);
        if (code === MEMORY_ERROR) throw new Error('out of memory');
        if (code !== OUTPUT_FULL) return code === 0 && buffer ? Buffer.from(buffer) : undefined;
      } finally {
        bindings._free(target);
      }
    }
    return undefined;
  };
}
