// npm runs this in a clone, and when it installs from a git URL.
import { execFileSync } from 'node:child_process';
import { existsSync } from 'node:fs';

// With --global or --omit=dev, npm does not put the build's tools in the clone.
if (!existsSync('node_modules/assemblyscript')) {
  const { npm_config_global: global, npm_config_install_links: copies, _PACOTE_NO_PREPARE_: fromGit } = process.env;
  // npm would install a link to its temporary clone, and then delete the clone.
  if (fromGit && global === 'true' && copies !== 'true') {
    console.error('kvagg: to install globally from a git URL, add --install-links');
    process.exit(1);
  }
  const local = ['--global=false', '--location=project', `--prefix=${process.cwd()}`];
  execFileSync(process.execPath, [process.env.npm_execpath, 'ci', ...local, '--include=dev', '--ignore-scripts'], {
    stdio: ['ignore', process.stderr, 'inherit'],
  });
}
await import('./build.mjs');
