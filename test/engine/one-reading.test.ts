import fc from 'fast-check';
import { expect, test } from 'vitest';
import { check } from '../fuzz/check';
import { jsonLines, runHere } from '../support/in-process';

const CELLS = {
  number: fc.integer({ min: -50, max: 999 }).map(String),
  time: fc.integer({ min: 10, max: 28 }).map((day) => `2024-03-${day}`),
  boolean: fc.constantFrom('true', 'false'),
  text: fc.constantFrom('ash', 'birch', 'cedar', 'elm'),
};
const NAMES = ['kind', 'place', 'amount', 'state', 'owner'];

const tables = fc.array(fc.constantFrom(...Object.keys(CELLS)), { minLength: 2, maxLength: 5 }).chain((types) =>
  fc.record({
    types: fc.constant(types),
    rows: fc.array(fc.tuple(...types.map((type) => CELLS[type])), { minLength: 3, maxLength: 80 }),
    delimiter: fc.constantFrom(',', '\t', ';', '|', ' ', '   '),
    above: fc.constantFrom(
      [],
      ['Report'],
      ['Report', ''],
      ['# made by a script'],
      Array(70).fill('##a=1,b=2,c,d,e,f,g'),
    ),
    lineEnd: fc.constantFrom('\n', '\r\n'),
  }),
);

/** What a job answers, and whether it noted a doubt. A refusal counts as a doubt too. */
async function ask(words, input, count) {
  try {
    const { text, notes } = await runHere([...words, '-f', 'jsonl'], { input });
    return { records: count(jsonLines(text)), said: notes.join('\n') };
  } catch (error) {
    if (!error.kind) throw error;
    return { records: undefined, said: error.message };
  }
}

test('every question sees the same records, or says that it is in doubt', async () => {
  const seen = { right: 0, doubted: 0 };
  await check(
    'one reading',
    160,
    fc.asyncProperty(tables, async ({ types, rows, delimiter, above, lineEnd }) => {
      const table = [NAMES.slice(0, types.length), ...rows].map((cells) => cells.join(delimiter));
      const input = [...above, ...table, ''].join(lineEnd);
      const total = (groups) => groups.reduce((sum, { count }) => sum + count, 0);
      const answers = [
        await ask(['--count'], input, total),
        await ask(['--by', 'kind', '--count'], input, total),
        await ask(['--by', 'col2', '--count'], input, total),
        await ask(['--describe'], input, ([{ count, nulls }]) => count + nulls),
      ];
      // Words between blanks are prose, unless the job names one of them.
      const isProse = delimiter.trim() === '' && delimiter !== '\t' && types.every((type) => type === 'text');
      for (const { records, said } of answers) {
        if (records === rows.length) seen.right++;
        else if (!isProse) {
          expect(said).toMatch(/--header|--skip-lines|--comment|-d /);
          seen.doubted++;
        }
      }
    }),
  );
  expect(seen.right).toBeGreaterThan(seen.doubted * 4);
});
