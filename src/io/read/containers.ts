// The inputs that are no text, told by their first bytes.

import { dataError } from '../../common/errors';
import { counted, printable } from '../../common/text';
import { parseShardPath } from '../publish/target';

export const HEAD_BYTES = 8;

const MAGICS = ['PAR1', 'PK\x03\x04', 'PK\x05\x06'];
const EXTENSION = /\.(parquet|xlsx|zip)$/i;

const textOf = (head: Uint8Array): string => String.fromCharCode(...head.subarray(0, HEAD_BYTES));
const mayStartMagic = (text: string): boolean => MAGICS.some((magic) => magic.startsWith(text.slice(0, 4)));

/** Whether more bytes could change what `containerOf` says. */
export const isHeadTooShort = (head: Uint8Array): boolean => head.length < HEAD_BYTES && mayStartMagic(textOf(head));

export const isContainerPath = (path: string): boolean => EXTENSION.test(path);

export function containerOf(head: Uint8Array, path: string): 'parquet' | 'zip' | undefined {
  if (head.length > 0 && head[0] !== MAGICS[0].charCodeAt(0)) return undefined;
  const text = textOf(head);
  if (isHeadTooShort(head) && isContainerPath(path) && !parseShardPath(path))
    throw dataError(`${printable(path)} is cut short, as it has only ${counted(head.length, 'byte')}`);
  // A header may start with these letters too.
  if (/^PAR1.*[^\t\n\r -\xff]/s.test(text)) return 'parquet';
  return MAGICS.slice(1).includes(text.slice(0, 4)) ? 'zip' : undefined;
}
