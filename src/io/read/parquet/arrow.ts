// The two structs of Arrow's C data interface, as they lie in 32-bit WebAssembly memory.

export interface ArrowType {
  name: string;
  /** Such as `u` for text, `d:10,2` for a decimal and `+s` for a struct. Under a dictionary, that of the indexes. */
  format: string;
  children: ArrowType[];
  dictionary?: ArrowType;
}

export interface ArrowArray {
  type: ArrowType;
  memory: ArrayBuffer;
  length: number;
  offset: number;
  /** The address of a bit for each value, which is 0 for a null. Missing where none is. */
  validity?: number;
  /** The addresses of the other buffers. */
  buffers: number[];
  children: ArrowArray[];
  dictionary?: ArrowArray;
}

const wordsAt = (memory: ArrayBuffer, address: number, count: number): number[] =>
  count > 0 ? [...new Uint32Array(memory, address, count)] : [];

function textAt(memory: ArrayBuffer, address: number): string {
  const bytes = Buffer.from(memory, address);
  return address === 0 ? '' : bytes.toString('utf8', 0, bytes.indexOf(0));
}

export function readType(memory: ArrayBuffer, address: number): ArrowType {
  const [format, name, , , , , childCount, , children, dictionary] = wordsAt(memory, address, 10);
  return {
    name: textAt(memory, name),
    format: textAt(memory, format),
    children: wordsAt(memory, children, childCount).map((child) => readType(memory, child)),
    dictionary: dictionary ? readType(memory, dictionary) : undefined,
  };
}

export function readArray(memory: ArrayBuffer, address: number, type: ArrowType): ArrowArray {
  const words = wordsAt(memory, address, 13);
  const [length, , nulls, , offset, , bufferCount, , childCount, , bufferList, children, dictionary] = words;
  const [validity, ...buffers] = wordsAt(memory, bufferList, bufferCount);
  return {
    type,
    memory,
    length,
    offset,
    validity: (nulls !== 0 && validity) || undefined,
    buffers,
    children: wordsAt(memory, children, childCount).map((child, i) => readArray(memory, child, type.children[i])),
    dictionary: type.dictionary && readArray(memory, dictionary, type.dictionary),
  };
}

interface ItemsType<T> {
  new (buffer: ArrayBuffer, offset: number, length: number): T;
  readonly BYTES_PER_ELEMENT: number;
}

/** The array's values, each of `width` items, and so many items more. */
export function itemsOf<T>(
  { memory, buffers, offset, length }: ArrowArray,
  type: ItemsType<T>,
  width = 1,
  more = 0,
): T {
  const start = length === 0 ? 0 : buffers[0] + offset * width * type.BYTES_PER_ELEMENT;
  return new type(memory, start, length * width + more);
}

/** Where each text or list starts, and then where the last ends. */
export const offsetsOf = (array: ArrowArray, areLarge: boolean): Int32Array =>
  areLarge ? itemsOf(array, Int32Array, 2, 2).filter((_, i) => i % 2 === 0) : itemsOf(array, Int32Array, 1, 1);

/** Calls back for each value whose bit at this address is 0. */
export function forEachClearBit(
  { memory, offset, length }: ArrowArray,
  address: number,
  act: (row: number) => void,
): void {
  const bits = new Uint8Array(memory, address);
  for (let bit = offset; bit < offset + length; bit++) {
    if (bits[bit >> 3] === 0xff) bit |= 7;
    else if (!(bits[bit >> 3] & (1 << (bit & 7)))) act(bit - offset);
  }
}
