import { nativeImport } from '../../common/native-import';

/** The most that one zstd block decodes to. */
export const MAX_BLOCK_BYTES = 128 * 1024;

const COMPRESSION_LEVEL = 3;

interface Context {
  decompressChunk(target: number, capacity: number, source: number, length: number): number;
  delete(): void;
}

/**
 * The C functions beneath the package's wrapper. They are private, so package.json pins its version. The wrapper copies
 * results a byte at a time, which makes it many times slower, and has only one context. Of the other packages without
 * a native build, fzstd checks no checksums, zstd-codec reads and @bokuweb/zstd-wasm writes more slowly, and zstddec
 * loads through `fetch`, which takes more address space than `ulimit -v` may leave.
 */
interface Bindings {
  HEAPU8: Uint8Array;
  _malloc(bytes: number): number;
  _free(address: number): void;
  zstd: {
    new (): Context;
    compress(target: number, capacity: number, source: number, length: number, level: number): number;
    compressBound(length: number): number;
    isError(result: number): number;
    getErrorName(result: number): string;
  };
}

export interface ZstdDecoder {
  /**
   * Takes the next pieces of a frame, with at most one block's content. What it gives lasts until the next call, and
   * its only sign of an error is no output.
   */
  decode(pieces: readonly Uint8Array[]): Buffer;
  close(): void;
}

export interface ZstdLibrary {
  /** Makes one whole frame. */
  compress(bytes: Uint8Array): Buffer;
  openDecoder(): ZstdDecoder;
}

export async function loadZstd(): Promise<ZstdLibrary> {
  const { Zstd } = await nativeImport<typeof import('@hpcc-js/wasm-zstd')>('@hpcc-js/wasm-zstd');
  const bindings = ((await Zstd.load()) as unknown as { _mainModule: { _module: Bindings } })._mainModule._module;
  const { zstd } = bindings;

  /** The result is copied out, since any later call may move the library's memory. */
  function convert(
    pieces: readonly Uint8Array[],
    output: Buffer,
    call: (target: number, capacity: number, source: number, length: number) => number,
  ): Buffer {
    const capacity = output.length;
    const target = bindings._malloc(pieces.reduce((bytes, { length }) => bytes + length, capacity));
    if (target === 0) throw new Error('out of memory');
    try {
      let length = 0;
      for (const piece of pieces) {
        bindings.HEAPU8.set(piece, target + capacity + length);
        length += piece.length;
      }
      const result = call(target, capacity, target + capacity, length);
      if (zstd.isError(result)) throw new Error(zstd.getErrorName(result));
      output.set(bindings.HEAPU8.subarray(target, target + result));
      return output.subarray(0, result);
    } finally {
      bindings._free(target);
    }
  }

  return {
    compress(bytes) {
      const output = Buffer.allocUnsafe(zstd.compressBound(bytes.length));
      return convert([bytes], output, (...spans) => zstd.compress(...spans, COMPRESSION_LEVEL));
    },
    openDecoder() {
      const context = new zstd();
      const output = Buffer.allocUnsafe(MAX_BLOCK_BYTES);
      return {
        decode: (pieces) => convert(pieces, output, (...spans) => context.decompressChunk(...spans)),
        close: () => context.delete(),
      };
    },
  };
}
