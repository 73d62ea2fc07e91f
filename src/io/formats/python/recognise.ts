import type { Confidence, FileStart } from '../format';
import { mostly } from '../format';
import { parseRecord } from './literal';

/** A list of numbers is JSON too, and a word in brackets is prose. */
export const mayStartRecord = (line: string): boolean =>
  /^(?:\(.*,|\{(?:u?'|-?\d+:)|\[u?'|[A-Z]\w*\(.+?=)/.test(line.slice(0, 4096));

export const recognisePython = ({ lines }: FileStart): Confidence | undefined =>
  mostly(lines, (line) => mayStartRecord(line) && parseRecord(line) !== undefined) ? 'certain' : undefined;
