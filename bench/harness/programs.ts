import { join } from 'node:path';
import { buildSync } from 'esbuild';
import { BENCH, PROGRAMS } from '../paths';

const NAMES = ['duckdb', 'polars', 'clickhouse', 'compare', 'idle', 'function-alone'];

/** Compiles the programs that run in processes of their own, so that no peer's memory includes a TypeScript loader. */
export function buildPrograms(): void {
  const entryPoints = NAMES.map((name) => join(BENCH, 'programs', `${name}.ts`));
  buildSync({ entryPoints, outdir: PROGRAMS, bundle: true, platform: 'node' });
}

export const programCommand = (name: string): string[] => [process.execPath, join(PROGRAMS, `${name}.js`)];
