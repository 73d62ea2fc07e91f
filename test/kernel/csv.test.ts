import { CsvError, type Options, parse } from 'csv-parse/sync';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import type { ReadOptions } from '../../src/io/formats/options';
import { check } from '../fuzz/check';
import { blockSize, delimitedSoup, lineAt, table } from '../fuzz/generators';
import { CELLS, type Item, TestReader, valuesOf } from '../io/reading';

const read = (text: string, options: ReadOptions, blockBytes?: number): Promise<Item[]> =>
  TestReader.of([CELLS, 'col2'], { delimiter: ',', header: false, ragged: true, ...options }, blockBytes).read(text);

const asValues = (cells: string[]): unknown[] => [cells, cells[1] || null];

/** The rows that csv-parse reads before its first error, without empty lines. */
function byCsvParse(text: string, options: Options): { rows: unknown[][]; error?: string } {
  const rows: unknown[][] = [];
  const keep = ({ record, raw }: { record: string[]; raw: string }): null => {
    if (!/^[\r\n]*$/.test(raw)) rows.push(asValues(record));
    return null;
  };
  try {
    const ends = ['\r\n', '\n', '\r'];
    parse(text, { ...options, record_delimiter: ends, relax_column_count: true, raw: true, on_record: keep as never });
    return { rows };
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    return { rows, error: error.code };
  }
}

test('any text reads as csv-parse reads it, up to the same fault', () =>
  check(
    'CSV against csv-parse',
    1500,
    fc.asyncProperty(delimitedSoup, blockSize, async (text, blockBytes) => {
      // A file of nothing but blanks is empty, even where blanks are kept.
      fc.pre(/[^ \t\r\n]/.test(text));
      const found = valuesOf(await read(text, { verbatim: true }, blockBytes));
      const strict = byCsvParse(text, {});
      if (!strict.error) return void expect(found).toEqual(strict.rows);
      if (strict.error !== 'INVALID_OPENING_QUOTE')
        return void expect(found.slice(0, strict.rows.length + 1)).toEqual([...strict.rows, 'bad']);
      // The setting that makes a quote inside a cell text also forgives text after a closing quote, which kvagg does not.
      const relaxed = byCsvParse(text, { relax_quotes: true });
      const sound = found.includes('bad') ? found.indexOf('bad') : Infinity;
      expect(sound).toBeGreaterThanOrEqual(strict.rows.length);
      expect(found.slice(0, sound)).toEqual(relaxed.rows.slice(0, sound));
    }),
  ));

const tidying = fc.constantFrom<ReadOptions>({}, { verbatim: true }, { comment: 'a' }, { quote: '' });
const withoutReasons = (items: Item[]): Item[] => items.map((item) => ('bad' in item ? { ...item, bad: '' } : item));

test('rows, bad rows and their lines do not depend on the block size', () =>
  check(
    'CSV at every block size',
    1000,
    fc.asyncProperty(delimitedSoup, tidying, blockSize, async (text, options, blockBytes) => {
      expect(await read(text, options, blockBytes)).toEqual(await read(text, options));
    }),
  ));

test('every dialect follows the rules of standard CSV', () => {
  const twins = fc.constantFrom<[ReadOptions, ReadOptions]>(
    [{}, { escape: '\\' }],
    [{}, { delimiter: '§' }],
    [{}, { delimiter: '||' }],
    [{ delimiter: ' ' }, { delimiter: ' ', escape: '\\' }],
    [{ delimiter: '\t' }, { delimiter: '\t', escape: '\\' }],
  );
  return check(
    'dialects against standard CSV',
    1000,
    fc.asyncProperty(
      delimitedSoup,
      twins,
      tidying,
      fc.constantFrom(3, 64, 1 << 17),
      async (text, [plain, other], options, blockBytes) => {
        const comma = plain.delimiter ? ',' : (other.delimiter ?? ',');
        const found = await read(text.replaceAll(',', comma), { ...other, ...options }, blockBytes);
        expect(JSON.parse(JSON.stringify(withoutReasons(found)).replaceAll(comma, ','))).toEqual(
          withoutReasons(await read(text, { ...plain, ...options })),
        );
      },
    ),
  );
});

test('the kernel reads an escape as csv-parse does', () => {
  const soup = fc.array(fc.constantFrom('"', '"', '\\', '\\"', ',', ',"', '",', '"\n', '\n', 'a', 'x'.repeat(29)), {
    maxLength: 40,
    size: 'max',
  });
  return check(
    'escapes in the kernel',
    1500,
    fc.asyncProperty(soup, async (pieces) => {
      const text = pieces.join('');
      const byLibrary = valuesOf(await read(text.replaceAll(',', '::'), { delimiter: '::', escape: '\\' }));
      const byKernel = valuesOf(await read(text, { escape: '\\' }));
      const sound = byKernel.includes('bad') ? byKernel.indexOf('bad') : Infinity;
      expect(JSON.parse(JSON.stringify(byLibrary).replaceAll('::', ',')).slice(0, sound)).toEqual(
        byKernel.slice(0, sound),
      );
    }),
  );
});

test('a table reads back in any dialect, at the lines that an editor shows', () => {
  const dialects = fc.constantFrom<ReadOptions & { delimiter: string }>(
    ...[',', ';', '\t', '::'].map((delimiter) => ({ delimiter })),
    { delimiter: ',', escape: '\\' },
  );
  return check(
    'CSV tables and line numbers',
    500,
    fc.asyncProperty(table, dialects, blockSize, async (rows, dialect, blockBytes) => {
      let text = '';
      const expected: Item[] = [];
      for (const { cells, end, filler } of rows.filter(({ cells }) => cells.some(({ text }) => text !== ''))) {
        text += filler;
        expected.push({ line: lineAt(text, text.length), values: asValues(cells.map((cell) => cell.text)) });
        const spelt = cells.map(({ text, isQuoted, padding }) => {
          const escaped = dialect.escape ? text.replace(/["\\]/g, '\\$&') : text.replaceAll('"', '""');
          return padding + (isQuoted || /[,;:\t\r\n]|^["# ]| $/.test(text) ? `"${escaped}"` : text) + padding;
        });
        text += spelt.join(dialect.delimiter) + end;
      }
      expect(await read(text, { ...dialect, comment: '#' }, blockBytes)).toEqual(expected);
    }),
  );
});

test('under a header of one column, an empty line is a null only if a row follows', () =>
  check(
    'CSV of one column',
    300,
    fc.asyncProperty(fc.array(fc.constantFrom('', '', '1', '#"')), blockSize, async (lines, blockBytes) => {
      const rows = lines.slice(0, lines.lastIndexOf('1') + 1).filter((line) => !line.startsWith('#'));
      // The first rows fill the sample, so that the others are read as they arrive.
      const text = `v\n${'0\n'.repeat(64)}${lines.join('\n')}`;
      const found = await TestReader.of(['v'], { comment: '#' }, blockBytes).read(text);
      expect(valuesOf(found).slice(64)).toEqual(rows.map((line) => [line || null]));
    }),
  ));
