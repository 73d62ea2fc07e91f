import { buildSync } from 'esbuild';
import { folderWith } from '../folders';
import type { Plan } from './driver';

/** Bundles the driver for this test, and gives the arguments with which Node runs it on a plan. */
export function buildDriver(): (plan: Plan) => string[] {
  const outfile = `${folderWith()}/driver.cjs`;
  const entryPoints = [`${__dirname}/driver.ts`];
  buildSync({ entryPoints, outfile, bundle: true, platform: 'node', packages: 'external' });
  return (plan) => [outfile, JSON.stringify(plan)];
}
