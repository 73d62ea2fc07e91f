import type { ValueFormat } from '../query';

/** The flags that say how a cell is read as a number, a time or text. */
export type CellRules = ValueFormat & { timeZone?: string };
