import { execFileSync, spawnSync } from 'node:child_process';
import {
  appendFileSync,
  copyFileSync,
  existsSync,
  mkdirSync,
  readFileSync,
  renameSync,
  rmSync,
  truncateSync,
  writeFileSync,
} from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { check } from '../../fuzz/check';
import { folderWith } from '../../support/command';
import { runLive } from '../../support/live';

const WARNING = /may be missed|may be lost|may be doubled|may have been/;
const LAST = 1_000_000;

/** Follows a log while `play` writes and rotates it. Gives the lines written and counted, and the notes. */
async function followThrough(folder, pattern, play) {
  const log = `${folder}/logs/app.log`;
  mkdirSync(`${folder}/logs`);
  let written = 0;
  const write = (lines) => appendFileSync(log, Array.from({ length: lines }, () => `n=${++written}\n`).join(''));
  write(2);
  let run = { text: '', stop() {} };
  const job = ['--follow', '--every', '20ms', '--count', '--max', 'n', '-f', 'jsonl', `${folder}/${pattern}`];
  const over = runLive(job, [(started) => (run = started)]);
  const counted = (text) => expect.poll(() => run.text, { timeout: 20_000, interval: 10 }).toContain(text);
  await counted('"max_n":2');
  await play({ log, write });
  appendFileSync(log, `n=${LAST}\n`);
  await counted(`"max_n":${LAST}`);
  // A file that turns up late, such as a compressed copy, must not be counted either.
  await sleep(300);
  run.stop();
  const { text, notes, error } = await over;
  expect(error).toBeUndefined();
  return { written: written + 1, count: JSON.parse(text.trim().split('\n').at(-1)).count, notes: notes.join('\n') };
}

function shiftRotations(log) {
  for (let n = 12; n > 0; n--)
    for (const ending of ['', '.gz'])
      if (existsSync(`${log}.${n}${ending}`)) renameSync(`${log}.${n}${ending}`, `${log}.${n + 1}${ending}`);
}

const STEPS = {
  write: ({ write }) => write(3),
  wait: () => sleep(80),
  rename({ log }) {
    shiftRotations(log);
    renameSync(log, `${log}.1`);
    writeFileSync(log, '');
  },
  copyAndTruncate({ log }) {
    shiftRotations(log);
    copyFileSync(log, `${log}.1`);
    truncateSync(log);
  },
  compress({ log }) {
    if (!existsSync(`${log}.1`)) return;
    writeFileSync(`${log}.1.gz`, gzipSync(readFileSync(`${log}.1`)));
    rmSync(`${log}.1`);
  },
};

test('through any schedule of writes and rotations the count is exact, or a note says that it may not be', async (context) => {
  const schedules = fc.array(fc.constantFrom('write', 'write', ...Object.keys(STEPS)), { minLength: 3, maxLength: 12 });
  const seen = { exact: 0, noted: 0 };
  await check(
    'rotations',
    40,
    fc.asyncProperty(schedules, fc.constantFrom('logs/app.log', 'logs'), async (schedule, pattern) => {
      const { written, count, notes } = await followThrough(folderWith(context), pattern, async (files) => {
        // Steps without a wait between them happen between two looks, as kvagg runs in this thread.
        for (const step of schedule) if (STEPS[step](files)) await sleep(80);
      });
      seen[count === written ? 'exact' : 'noted']++;
      if (count !== written) expect(notes).toMatch(WARNING);
    }),
  );
  expect(seen.exact).toBeGreaterThan(seen.noted);
});

const LOGROTATE = ['logrotate', '/usr/sbin/logrotate'].find((program) => !spawnSync(program, ['--version']).error);

test.runIf(LOGROTATE).for([
  ['create', true],
  ['create\ncompress', true],
  ['create\ncompress\ndelaycompress\nextension .log', true],
  ['create\nolddir ../old', true],
  ['copytruncate', true],
  ['copytruncate\nolddir ../old', false],
])('logrotate with %j', async ([options, isExact], context) => {
  const folder = folderWith(context);
  mkdirSync(`${folder}/old`, 0o755);
  const { written, count, notes } = await followThrough(folder, 'logs', async ({ log, write }) => {
    writeFileSync(`${folder}/conf`, `${log} {\nrotate 5\n${options}\n}\n`, { mode: 0o644 });
    for (let round = 0; round < 3; round++) {
      // These lines are rotated away before kvagg can look.
      write(3);
      execFileSync(LOGROTATE, ['--force', '--state', `${folder}/state`, `${folder}/conf`]);
      write(1);
      await sleep(400);
    }
  });
  if (isExact) expect(count).toBe(written);
  else expect([count < written, notes]).toEqual([true, expect.stringMatching(WARNING)]);
});
