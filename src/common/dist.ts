import { basename, join } from 'node:path';

/** The path of a built file. The bundle stands beside them all; tests run this module from its source folder. */
export function distPath(name: string): string {
  return join(__dirname, basename(__dirname) === 'common' ? '../../dist' : '.', name);
}
