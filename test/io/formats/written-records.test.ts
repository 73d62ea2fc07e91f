// Each format's writer is imitated here, and what it wrote must come back whole, wherever the file is cut.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import stringWidth from 'string-width';
import { expect, test } from 'vitest';
import { alignRows } from '../../../src/io/output/aligned';
import { check } from '../../fuzz/check';
import { blockSize, damaged, jsonObject, lineEnd, textOf } from '../../fuzz/generators';
import { folderWith, resolve } from '../folders';
import { TestReader, valuesOf } from '../reading';

const NAMES = ['a', 'b', 'c'];
const PIECES = [...'x7é語😀 "\\|=,#+*&<{}', 'word', '--x'];

const recordsOf = (pieces) =>
  fc.array(
    fc.array(
      textOf(pieces, 5).map((text) => text.trim().replace(/ +/g, ' ') || null),
      { minLength: 3, maxLength: 3 },
    ),
    { minLength: 1, maxLength: 12 },
  );
const anyRecords = recordsOf([...PIECES, '\t', '\n', '\x1b']);
const lineRecords = recordsOf(PIECES);
/** A blank line is no row, and a line that starts with `#` is a directive. */
const keyed = (records) => records.map((rows) => rows.map(([a, ...others]) => [`k${a ?? ''}`, ...others]));

/** Each record has its fields in an order of its own, which changes every third one. */
const turned = (cells, i) => cells.map((_, j) => cells[(j + Math.floor(i / 3)) % 3]);
const withFieldLists = (list, entry) => (rows) =>
  rows.flatMap((row, i) => [...(i % 3 ? [] : list(turned(NAMES, i))), entry(turned(row, i))]);

const pairs = (separator) => (rows) =>
  rows.map((row, i) =>
    turned(
      row.map((text, j) => `${NAMES[j]}=${/[\s"=,\p{Cc}]/u.test(text ?? '') ? JSON.stringify(text) : (text ?? '')}`),
      i,
    ).join(separator),
  );
const w3cString = (text) => (text === null ? '-' : /^#|[ "]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text);
const zeekString = (text) =>
  text?.replace(/[\\#\p{Cc}]/gu, (char) => `\\x${char.charCodeAt(0).toString(16).padStart(2, '0')}`) ?? '-';

function padded(rows, none) {
  const cells = [NAMES, ...rows].map((row) => row.map((text) => (text ?? none).split('\n')));
  const widths = NAMES.map((_, j) => Math.max(...cells.flatMap((row) => row[j].map((text) => stringWidth(text)))));
  const lines = cells.flatMap((row) =>
    Array.from({ length: Math.max(...row.map((cell) => cell.length)) }, (_, line) =>
      row
        .map(({ [line]: text = '', length }, j) => {
          return ` ${text}${' '.repeat(widths[j] - stringWidth(text))}${line < length - 1 ? '+' : ' '}`;
        })
        .join('|'),
    ),
  );
  return { rule: widths.map((width) => '-'.repeat(width + 2)).join('+'), lines };
}

function psql(rows) {
  const { rule, lines } = padded(rows, '');
  return [lines[0], rule, ...lines.slice(1).map((line) => line.trimEnd()), `(${rows.length} rows)`, ''];
}

function mysql(rows) {
  const { rule, lines } = padded(rows, 'NULL');
  const [header, ...body] = lines.map((line) => `|${line}|`);
  return [`+${rule}+`, header, `+${rule}+`, ...body, `+${rule}+`, `${rows.length} rows in set (0.00 sec)`];
}

const printed = (style) => (rows) => {
  const cells = () => rows.map((row) => row.map((text) => ({ text: text ?? '', numeric: false })));
  return [...alignRows(style, NAMES, cells, { color: false })].map((line) => line.slice(0, -1));
};
const asObject = (row) => Object.fromEntries(row.map((text, j) => [NAMES[j], text]));

async function readInPieces(options, blockBytes, text, places, path) {
  writeFileSync(path, text);
  const cuts = [...new Set(places.map((place) => 1 + (place % Buffer.byteLength(text))))].sort((x, y) => x - y);
  const piece = TestReader.of(NAMES, options, blockBytes);
  const [{ reader }, [file]] = [piece, resolve([path])];
  await reader.open(file);
  const items = await piece.readUpTo(cuts[0] ?? Infinity);
  let [offset, lines] = [reader.records.offset, reader.records.linesRead];
  for (const [i, cut] of cuts.entries()) {
    await reader.open(file);
    await reader.records.enter(cut, false);
    if (reader.records.offset !== offset) {
      await reader.open(file);
      await reader.records.enter(offset, true);
    }
    for (const item of await piece.readUpTo(cuts[i + 1] ?? Infinity)) items.push({ ...item, line: lines + item.line });
    [offset, lines] = [reader.records.offset, lines + reader.records.linesRead];
  }
  await reader.close();
  return items;
}

const FORMATS = [
  ['logfmt', 'logfmt', anyRecords, pairs(' ')],
  ['logfmt with commas', 'logfmt', anyRecords, pairs(',')],
  [
    'a W3C log',
    'w3c',
    lineRecords,
    withFieldLists(
      (names) => ['#Version: 1.0', `#Fields: ${names.join(' ')}`],
      (row) => row.map(w3cString).join(' '),
    ),
  ],
  [
    'a Zeek log',
    'w3c',
    anyRecords,
    withFieldLists(
      (names) => ['#separator \\x09', `#fields\t${names.join('\t')}`, '#types\tstring\tstring\tstring'],
      (row) => row.map(zeekString).join('\t'),
    ),
  ],
  ["psql's table", 'table', lineRecords.map((rows) => [...rows, ['x\ny|', null, 'C++\n\n語']]), psql],
  ["mysql's table", 'table', lineRecords, mysql],
  ['a Markdown table', 'table', lineRecords, printed('markdown')],
  ["kvagg's table", 'table', keyed(lineRecords), printed('table')],
  ['prefixed JSON', 'prefixed-json', anyRecords, (rows) => rows.map((row) => `{w} | ${JSON.stringify(asObject(row))}`)],
];
const places = fc.array(fc.nat(), { maxLength: 3 });

test.each(FORMATS)('%s is detected and read back, on any split', (name, _, records, write) => {
  const path = join(folderWith(), 'input');
  return check(
    `records in ${name}`,
    60,
    fc.asyncProperty(records, lineEnd, places, blockSize, async (rows, end, cuts, blockBytes) => {
      const text = write(rows).join(end) + end;
      const items = await TestReader.of(NAMES, {}).read(text);
      expect(valuesOf(items)).toEqual(rows);
      expect(await readInPieces({}, blockBytes, text, cuts, path)).toEqual(items);
    }),
  );
});

test.each(FORMATS)('damage to %s shows the same on any split', (name, from, records, write) => {
  const path = join(folderWith(), 'input');
  const texts = damaged(records.map((rows) => `${write(rows).join('\n')}\n`));
  const refusal = (error) => (error.name === 'TypeError' || error.name === 'RangeError' ? Promise.reject(error) : 'no');
  return check(
    `damage to ${name}`,
    40,
    fc.asyncProperty(texts, places, blockSize, async (text, cuts, blockBytes) => {
      const whole = await TestReader.of(NAMES, { from }).read(text).catch(refusal);
      expect(await readInPieces({ from }, blockBytes, text, cuts, path).catch(refusal)).toEqual(whole);
    }),
  );
});

test('--records reads the array of every wrapper, whatever lies round it, and refuses what is not JSON', () => {
  const page = fc
    .tuple(jsonObject, anyRecords, jsonObject, fc.constantFrom('', '\n  '))
    .map(([before, rows, after, gap]) => {
      const data = rows.map((row) => JSON.stringify(asObject(row))).join(`,${gap}`);
      return `{"x":${before},"n":12345,${gap}"r":{"data"${gap}:[${gap}${data}]${gap},"y":[${after}]}}`;
    });
  const recordsIn = (text) => {
    try {
      return JSON.parse(text).r.data.map((record) => NAMES.map((name) => record[name] ?? null));
    } catch {
      return 'refused';
    }
  };
  return check(
    'wrapped records',
    200,
    fc.asyncProperty(damaged(page), page, blockSize, async (first, second, blockBytes) => {
      fc.pre(!/"[ _-]?[a-c][ _-]?":/.test(first.replace(/"[a-c]":/g, '')));
      const reading = TestReader.of(NAMES, { records: 'r.data' }, blockBytes).read(`${first}\n${second}`);
      const expected = recordsIn(first) === 'refused' ? 'refused' : [...recordsIn(first), ...recordsIn(second)];
      expect(await reading.then(valuesOf, () => 'refused')).toEqual(expected);
    }),
  );
});
