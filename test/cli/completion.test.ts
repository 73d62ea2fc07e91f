import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import { environmentWithKvagg, maySkip, scratchFolder } from './checkout';

const env = environmentWithKvagg();
const cwd = scratchFolder();
const HOSTILE = '$(touch ran) `touch ran`; it\'s "x"!';

writeFileSync(join(cwd, 'my sales.csv'), `country,Unit price,"${HOSTILE.replaceAll('"', '""')}","a,b"\nJP,1,2,3\n`);
writeFileSync(join(cwd, 'events.gz'), gzipSync('{"id":1}\n{"id":2,"geo":{"city":"Oulu"}}\n'));
writeFileSync(join(cwd, 'odd.txt'), 'title\nleft^right\n1^2\n');
mkdirSync(join(cwd, 'spill'));
execFileSync('mkfifo', [join(cwd, 'pipe')]);

const back = (text: string): string => text + '\x02'.repeat(text.length);

/** The keys that are pressed after `kvagg `, and the arguments that the command then gets. */
const CASES: [keys: string, words: string[]][] = [
  ['--perc\t', ['--percentile']],
  ['-f mark\t', ['-f', 'markdown']],
  ['--color=nev\t', ['--color=never']],
  ['--count my\t', ['--count', 'my sales.csv']],
  ['--temp-dir sp\tx', ['--temp-dir', 'spill/x']],
  ['my\\ sales.csv --by=country,Un\t', ['my sales.csv', '--by=country,Unit price']],
  ["'my s*' --sum 'Unit p\t", ['my s*', '--sum', 'Unit price']],
  ['"my sales.csv" --by \\$\t', ['my sales.csv', '--by', HOSTILE]],
  ["'my sales.csv' --by a\t", ['my sales.csv', '--by', 'a\\,b']],
  ['pipe events.gz -k geo.c\t', ['pipe', 'events.gz', '-k', 'geo.city']],
  ['--sum x --sort sum_x:d\t', ['--sum', 'x', '--sort', 'sum_x:desc']],
];

/** Fish shows a completion nothing that stands after the cursor. */
const FILE_AFTER_CURSOR: (typeof CASES)[0] = [`--by i${back(' events.gz')}\t`, ['--by', 'id', 'events.gz']];

// The function records the arguments. Completion is not affected, since it calls the command itself.
const RECORD = `kvagg() { (IFS='|'; printf '%s\\n' "$*") >> $LOG; }`;
const SHELLS = [
  { shell: 'bash', start: 'bash --norc', setUp: `eval "$(kvagg --completion bash)"; ${RECORD}` },
  {
    shell: 'zsh',
    start: 'zsh -f',
    setUp: `bindkey -e; autoload compinit; compinit -u -D; eval "$(kvagg --completion zsh)"; ${RECORD}`,
  },
  {
    shell: 'fish',
    start: 'fish --no-config',
    setUp: `fish_default_key_bindings; kvagg --completion fish | source; function kvagg; string join -- '|' $argv >> $LOG; end`,
  },
];

describe.each(SHELLS)('$shell', ({ shell, start, setUp }) => {
  it.skipIf(maySkip(shell, 'script'))('completes what is typed on a terminal', async () => {
    const cases = shell === 'fish' ? CASES : [...CASES, FILE_AFTER_CURSOR];
    const log = join(cwd, `.${shell}.log`);
    const terminal = spawn('script', ['--quiet', '--command', start, '/dev/null'], {
      cwd,
      env: { ...env, TERM: 'vt100', LOG: log },
      stdio: ['pipe', 'ignore', 'inherit'],
      timeout: 60_000,
    });
    terminal.stdin.write([setUp, ...cases.map(([keys]) => `kvagg ${keys}`), 'exit', ''].join('\n'));
    await once(terminal, 'exit');
    expect(readFileSync(log, 'utf8').split('\n').slice(0, -1)).toEqual(cases.map(([, words]) => words.join('|')));
    expect(existsSync(join(cwd, 'ran'))).toBe(false);
  });
});

it.each([
  ['odd.txt --skip-lines 1 -d ^ --by ', ['left', 'right']],
  ['odd.txt --skip-lines 1 -d ^ --no-header --by ', ['col1', 'col2']],
  ['missing.csv pipe - --let net=1 --limit x --sum ', ['net']],
  ['--by a --mean b --count --as n --share ', ['mean_b', 'n']],
])('offers columns for: %s', (typed, names) => {
  const line = `kvagg ${typed}`;
  const reply = execFileSync('kvagg', ['--complete', 'fish', line, line], { cwd, env, encoding: 'utf8' });
  expect(reply).toBe(['word', ...names, ''].join('\n'));
});
