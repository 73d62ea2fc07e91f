import { deepStrictEqual } from 'node:assert';
import { spawn } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';

export const BIN = resolve('bin/kvagg.js');

// Node reads extra certificates at every start, which only slows the tests.
const { NODE_EXTRA_CA_CERTS: _, ...ENVIRONMENT } = process.env;

/** The sizes that make a small input take the paths of a large one. */
export const FORCING = {
  tinyBlocks: { KVAGG_TEST_BLOCK_BYTES: '3' },
  threads: { KVAGG_TEST_SPLIT_BYTES: '7' },
  spilling: { KVAGG_TEST_BLOCK_BYTES: '16', KVAGG_TEST_WORKING_BYTES: '1' },
};

export function start(program, words, { cwd = '.', env = {}, input = undefined } = {}) {
  const child = spawn(program, words, { cwd, env: { ...ENVIRONMENT, KVAGG_DEBUG: '1', KVAGG: BIN, ...env } });
  const [out, err] = [[], []];
  child.stdout.on('data', (chunk) => out.push(chunk));
  child.stderr.on('data', (chunk) => err.push(chunk));
  child.stdin.on('error', () => {});
  if (input !== null) child.stdin.end(input);
  const done = new Promise((settle) =>
    child.on('close', (code, signal) => {
      const bytes = Buffer.concat(out);
      settle({ code, signal, bytes, stdout: bytes.toString(), stderr: Buffer.concat(err).toString() });
    }),
  );
  return { child, done };
}

/** Runs the built command. A string is split at its spaces. */
export const kvagg = (words, options) => start(BIN, typeof words === 'string' ? words.split(' ') : words, options).done;

/** Runs a script in which $KVAGG is the built command. */
export const shell = (script, options) => start('bash', ['-o', 'pipefail', '-c', script], options).done;

/** A folder with these files in it, removed when the test is over. */
export function folderWith({ onTestFinished }, files = {}) {
  const folder = mkdtempSync(join(tmpdir(), 'kvagg-test-'));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  for (const [name, content] of Object.entries(files)) writeFileSync(join(folder, name), content);
  return folder;
}

/** What a job prints on one thread, which it must print on several and under a tight budget too. */
export async function inEveryWay(words, options = {}) {
  const given = typeof words === 'string' ? words.split(' ') : words;
  const [plain, ...forced] = await Promise.all([
    kvagg(given, options),
    kvagg([...given, '-j', '3'], { ...options, env: FORCING.threads }),
    kvagg([...given, '-j', '1'], { ...options, env: FORCING.spilling }),
  ]);
  for (const { code, bytes, stderr } of forced)
    deepStrictEqual({ code, bytes, stderr }, { code: plain.code, bytes: plain.bytes, stderr: plain.stderr });
  return plain;
}
