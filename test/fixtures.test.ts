// A fixture is a folder with a `command`, its inputs, and the expected `stdout`, `stderr` patterns and `exit` code.
import { cpSync, existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, test } from 'vitest';
import { FORCING, folderWith, kvagg, shell } from './support/command';

const ROOT = 'test/fixtures';
/** The flags that belong to the merge, and how many arguments each takes. */
const MERGE_FLAGS = {
  '-f': 1,
  '--format': 1,
  '--sort': 1,
  '--limit': 1,
  '--having': 1,
  '--share': 1,
  '--batch': 1,
  '--precision': 1,
  '--derive': 1,
  '--per': 1,
  '--list-sep': 1,
  '--fill': 0,
  '--human': 0,
  '-t': 0,
  '--bars': 0,
  '--no-output-header': 0,
};

const read = (name, file) => (existsSync(join(ROOT, name, file)) ? readFileSync(join(ROOT, name, file), 'utf8') : '');

async function throughSavedState(words, cwd) {
  const [saving, merging] = [[], []];
  for (let i = 0; i < words.length; i++) {
    if (Object.hasOwn(MERGE_FLAGS, words[i])) merging.push(...words.slice(i, i + 1 + MERGE_FLAGS[words[i]]));
    else saving.push(words[i]);
    i += MERGE_FLAGS[words[i]] ?? 0;
  }
  const saved = await kvagg(['--partial', '-o', '.state/part', '--shards', '3', ...saving], { cwd });
  if (saved.code !== 0) return saved;
  return kvagg(['--merge', ...merging, ...[0, 1, 2].map((shard) => `.state/part-0000${shard}-of-00003`)], { cwd });
}

// The command finds Node on the PATH. CI names the version that it put there.
test('the command runs on the expected version of Node', async ({ expect }) => {
  const { stdout } = await kvagg(['--map', '() => process.version'], { input: 'one line\n' });
  expect(stdout).toBe(`${process.env.KVAGG_TEST_NODE_VERSION ?? process.version}\n`);
});

describe.concurrent('fixtures', () => {
  for (const name of readdirSync(ROOT).filter((entry) => existsSync(join(ROOT, entry, 'command')))) {
    test(name, async (context) => {
      const { expect } = context;
      const cwd = folderWith(context);
      cpSync(join(ROOT, name), cwd, { recursive: true });
      const words = (await shell(`printf '%s\\0' ${read(name, 'command')}`, { cwd })).stdout.split('\0').slice(0, -1);
      const expected = { code: Number(read(name, 'exit')), stdout: read(name, 'stdout') };
      const outcomeOf = ({ code, stdout }) => ({ code, stdout });

      const plain = await kvagg(words, { cwd });
      expect(outcomeOf(plain), plain.stderr).toEqual(expected);
      const patterns = read(name, 'stderr').split('\n').filter(Boolean);
      if (patterns.length === 0) expect(plain.stderr).toBe('');
      for (const pattern of patterns) expect(plain.stderr).toMatch(new RegExp(pattern));

      for (const [mode, env] of Object.entries(FORCING)) {
        const forced = await kvagg(['-j', mode === 'threads' ? '3' : '1', ...words], { cwd, env });
        expect({ ...outcomeOf(forced), stderr: forced.stderr }, mode).toEqual({ ...expected, stderr: plain.stderr });
      }

      const inputs = words.filter(
        (word, i) => words[i - 1] !== '--map' && word !== '' && existsSync(join(ROOT, name, word)),
      );
      const [input] = inputs;
      // A pipe has no name to tell the format by, so a fixture that depends on its name says so in a file `named`.
      if (
        inputs.length === 1 &&
        readdirSync(cwd, { withFileTypes: true }).some((entry) => entry.name === input && entry.isFile()) &&
        !existsSync(join(cwd, 'named'))
      ) {
        const piped = await kvagg(
          words.filter((word) => word !== input),
          { cwd, input: readFileSync(join(cwd, input)) },
        );
        expect(outcomeOf(piped), `pipe: ${piped.stderr}`).toEqual(expected);
      }

      if (expected.code !== 0) return;
      const merged = await throughSavedState(words, cwd);
      if (/no state to save/.test(merged.stderr)) return;
      expect(outcomeOf(merged), `merge: ${merged.stderr}`).toEqual(expected);
    });
  }
});
