import type { ReaderOptions } from './reader-options';
import { FORMATS } from './registry';

type NamesOf<Formats> = { readonly [I in keyof Formats]: Formats[I] extends { name: infer Name } ? Name : never };

export const INPUT_FORMATS = FORMATS.map(({ name }) => name) as unknown as NamesOf<typeof FORMATS>;
export type InputFormat = (typeof INPUT_FORMATS)[number];

export const DEFAULT_MAX_RECORD = 64 * 2 ** 20;

/** How to read the input. What is left out is detected. */
export interface ReadOptions extends ReaderOptions {
  from?: InputFormat;
  sheet?: string;
  /** Built-in columns that some of the input has turned out to have itself. They are then null in the rest. */
  ownColumns?: string[];
}
