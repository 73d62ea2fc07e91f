import type { Rule } from './rules';
import { type Field, type Settings, setValueAt, type ValueAt, valueAt } from './settings';

/**
 * Whether an option is part of a job's identity, which decides when state that one run saved may serve another.
 * - `query`: it changes what the groups mean. Saved state carries it, `--merge` compares it, and caches differ by it.
 * - `reading`: it changes what an input gives, but the states still merge. Caches and a cluster's work differ by it.
 * - `none`: the same input gives the same state with or without it.
 */
export type Identity = 'query' | 'reading' | 'none';

/** Saved state carries only the query, and the command's own settings never reach the engine. */
type IdentityAt<F extends Field> = F extends `query.${string}` | 'pending.pivotKey'
  ? Identity
  : F extends `${'command' | 'pending'}.${string}`
    ? 'none'
    : 'reading' | 'none';

/** What a shell should offer as an argument. An `aggregate` and a `sort-key` name columns of the result. */
type Completion = 'column' | 'aggregate' | 'sort-key' | 'file' | 'folder' | readonly string[];

/** How the text after a flag becomes the value of a field. */
export interface Parser<T, Earlier = unknown> {
  /** `earlier` is what the field holds so far, for a flag that may repeat. */
  parse(text: string, flag: string, earlier: Earlier, settings: Readonly<Settings>): T;
  completes?: Completion;
}

/** A value that both the command line and the library can give. */
export interface ValueType<T, Earlier = unknown> extends Parser<T, Earlier> {
  rule: Rule<T>;
}

/** How an option is spelt and described on the command line. */
export interface Flag {
  /** Without its dashes. */
  flag: string;
  short?: string;
  alias?: string;
  /** What other tools call it, without dashes. These are refused, with this flag as the suggestion. */
  knownAs?: readonly string[];
  /** The placeholder of its argument, if it takes one. */
  argument?: string;
  /** The argument that stands where the flag is given without `=`. */
  implied?: string;
  help: string;
  /** Needed only where the value's type does not say. */
  completes?: Completion;
}

type InLibrary<T> =
  | {
      /** Its name in the library's `Job`. Options that share a property share its rule too. */
      property: string;
      /** What the property's doc comment says, where the help would not fit it. */
      doc?: string;
      value: ValueType<T, T>;
      commandOnly?: never;
    }
  | {
      /** Why the library has no such property. */
      commandOnly: string;
      value: Parser<T, T>;
      property?: never;
    };

type Entry<F, I, T> = Flag &
  InLibrary<T> & {
    /** The one setting that it changes. A parser only returns a value, so nothing is set behind the identity's back. */
    field: F;
    identity: I;
    /** A switch that it also turns on. The identity always takes these two into account. */
    turnsOn?: 'badRows.skip' | 'query.pairs';
    /** Other flags that change this option's value, in the place of their own, when they come directly after it. */
    modifiers?: Record<string, Parser<T, T>>;
  };

export type Option = Entry<Field, Identity, unknown>;

export interface OptionGroup {
  title: string;
  /** What holds for all its options. */
  note?: string;
  options: Option[];
}

/** An entry of the table. Its value and its identity must suit its field. */
export function option<F extends Field>(entry: Entry<F, IdentityAt<NoInfer<F>>, ValueAt<NoInfer<F>>>): Option {
  entry.completes ??= entry.value.completes;
  return entry as Option;
}

export function assign(settings: Settings, { field, turnsOn }: Option, value: unknown): void {
  setValueAt(settings, field, value);
  if (turnsOn) setValueAt(settings, turnsOn, true);
}

/** Applies one use of a flag. `text` is its argument, and empty if it takes none. */
export function applyFlag(settings: Settings, entry: Option, text: string): void {
  const { previous } = settings.pending;
  const modifier = previous?.modifiers?.[entry.flag];
  const [target, parser] = modifier ? [previous, modifier] : [entry, entry.value];
  assign(settings, target, parser.parse(text, entry.flag, valueAt(settings, target.field), settings));
  settings.pending.previous = entry;
}
