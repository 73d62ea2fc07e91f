import { execFileSync } from 'node:child_process';
import { build } from 'esbuild';

/** One CommonJS file serves both `import` and `require`, so that there is only one error class. */
export async function buildLibrary() {
  await build({
    entryPoints: ['src/index.ts'],
    outfile: 'dist/index.js',
    bundle: true,
    platform: 'node',
    target: 'node20',
    format: 'cjs',
  });
  execFileSync(process.execPath, ['node_modules/typescript/bin/tsc', '--project', 'scripts/tsconfig.types.json'], {
    stdio: ['ignore', process.stderr, 'inherit'],
  });
}
