// Each file in scripts/ holds cases: "=== name", a bash script, and then any of "--- out" (the lines after it are the
// standard output), "--- exit N" and "--- err PATTERN". Without the last, standard error must be empty.
import { readdirSync, readFileSync, symlinkSync } from 'node:fs';
import { resolve } from 'node:path';
import { describe, expect, test } from 'vitest';
import { BIN, folderWith, shell } from './support/command';

function parseCase(text) {
  const [head, ...sections] = text.split(/^--- /m);
  const [name, ...script] = head.split('\n');
  const expected = { stdout: '', code: 0 };
  const errors = [];
  for (const [line, ...body] of sections.map((section) => section.trimEnd().split('\n'))) {
    if (line === 'out') expected.stdout = body.map((row) => `${row}\n`).join('');
    else if (line.startsWith('exit ')) expected.code = Number(line.slice(5));
    else errors.push(new RegExp(line.slice(4), 'is'));
  }
  return { name, script: script.join('\n'), expected, errors };
}

describe.each(readdirSync('test/scripts'))('%s', (file) => {
  const cases = readFileSync(`test/scripts/${file}`, 'utf8').split(/^=== /m).slice(1).map(parseCase);
  test.concurrent.for(cases)('$name', async ({ script, expected, errors }, context) => {
    const programs = folderWith(context);
    symlinkSync(BIN, `${programs}/kvagg`);
    const env = { PATH: `${programs}:${process.env.PATH}`, GOLDEN: resolve('test/fixtures/golden') };
    const result = await shell(script, { cwd: folderWith(context), env });
    expect(result).toMatchObject(expected);
    for (const pattern of errors.length > 0 ? errors : [/^$/]) expect(result.stderr).toMatch(pattern);
  });
});
