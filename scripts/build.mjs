import { execFileSync } from 'node:child_process';
import { cpSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { build } from 'esbuild';
import { buildKernel } from './build-kernel.mjs';
import { buildLibrary } from './build-library.mjs';
import { licencesOf } from './licences.mjs';

const { dependencies } = JSON.parse(readFileSync('package.json', 'utf8'));
/** What every start needs, and ES modules, which Node 20 cannot `require`. Other packages are loaded when first used. */
const BUNDLED = ['commander', 'chalk', 'string-width'];
/** What `load.js` loads, by its name in dist. */
const SCRIPTS = { bundle: './src/bundle.ts', acorn: 'acorn', 'acorn-walk': 'acorn-walk', 'fast-glob': 'fast-glob' };

/** Gives the source files that went into it. */
async function buildScript(name, entry) {
  const { outputFiles, metafile } = await build({
    entryPoints: [entry],
    bundle: true,
    write: false,
    metafile: true,
    platform: 'node',
    target: 'node20',
    format: 'cjs',
    legalComments: 'none',
    minifyWhitespace: true,
    minifySyntax: true,
    lineLimit: 400,
    external: Object.keys(dependencies).filter((other) => other !== entry && !BUNDLED.includes(other)),
    banner: { js: '(function (module, require, __dirname) {' },
    footer: { js: '})' },
  });
  // The loader reads a script as Latin-1, which is quickest. Only comments and regular expressions can hold other text.
  const ascii = outputFiles[0].text.replace(
    /[^\0-\x7f]/g,
    (char) => `\\u${char.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
  writeFileSync(`dist/${name}.js`, ascii);
  return Object.keys(metafile.inputs);
}

rmSync('dist', { recursive: true, force: true });
cpSync('scripts/runtime', 'dist', { recursive: true });
writeFileSync('dist/kernel.wasm', await buildKernel());
const sources = await Promise.all(Object.entries(SCRIPTS).map(([name, entry]) => buildScript(name, entry)));
writeFileSync('dist/LICENSES.txt', licencesOf(sources.flat()));
await buildLibrary();
execFileSync(process.execPath, ['scripts/make-code-cache.cjs'], { stdio: ['ignore', 'ignore', 'inherit'] });
