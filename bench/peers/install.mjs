import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { PEERS } from '../paths.mjs';

export const DUCKDB_VERSION = '1.5.6-r.1';
export const POLARS_VERSION = '0.26.1';

// Polars' native package runs on Node 20 but declares Node 22, so npm leaves it out unless it is named.
const POLARS_BINDING = `nodejs-polars-${process.platform}-${process.arch}${process.platform === 'linux' ? '-gnu' : ''}`;

const dependencies = {
  '@duckdb/node-api': DUCKDB_VERSION,
  'nodejs-polars': POLARS_VERSION,
  [POLARS_BINDING]: POLARS_VERSION,
};

function isInstalled([name, version]) {
  const manifest = join(PEERS, 'node_modules', name, 'package.json');
  return existsSync(manifest) && JSON.parse(readFileSync(manifest, 'utf8')).version === version;
}

/** Installs the peers in a package of their own, so that they never become dependencies of kvagg. */
export function installPeers() {
  if (Object.entries(dependencies).every(isInstalled)) return;
  console.error('Installing DuckDB and Polars');
  mkdirSync(PEERS, { recursive: true });
  writeFileSync(join(PEERS, 'package.json'), JSON.stringify({ private: true, dependencies }));
  execFileSync('npm', ['install', '--prefix', PEERS, '--no-audit', '--no-fund', '--loglevel=error'], {
    stdio: ['ignore', 'ignore', 'inherit'],
  });
}
