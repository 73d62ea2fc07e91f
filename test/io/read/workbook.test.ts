import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { strFromU8, strToU8, unzipSync, zipSync } from 'fflate';
import { describe, expect, test } from 'vitest';
import { KvaggError } from '../../../src/common/errors';
import { check } from '../../fuzz/check';
import { damaged, textOf } from '../../fuzz/generators';
import { inEveryWay, kvagg } from '../../support/command';
import { jsonLines, runHere } from '../../support/in-process';

const cwd = 'test/fixtures/written-by-others';
const PARTS = unzipSync(readFileSync(`${cwd}/libreoffice.xlsx`));
const SHEET = 'xl/worksheets/sheet2.xml';
const withPart = (path, xml) => Buffer.from(zipSync({ ...PARTS, [path]: strToU8(xml) }));

describe('a workbook', () => {
  test.each(['openpyxl', 'epoch-1904', 'libreoffice'])('from %s has the same values', async (name) => {
    const { stdout, stderr } = await inEveryWay(`--select code,note,day,at,price,paid -f jsonl ${name}.xlsx`, { cwd });
    expect(jsonLines(stdout).map(Object.values)).toEqual([
      ['007', 'two\nlines & <more>', '2024-02-29', '2024-02-29T12:30:15.250', 1.234, true],
      ['b', null, '1999-12-31', '08:05:00', 0.1, false],
    ]);
    expect(stderr).toMatch(/read the sheet "Orders".*--sheet/);
  });

  test.each([
    ['--sum double libreoffice.xlsx', '2.668\n', ''],
    ['--sum price --decimal-comma libreoffice.xlsx', '1.334\n', ''],
    ['--count-of double openpyxl.xlsx', '', /row 4: column "double": .*formula without a saved value/],
    ['--where !paid --sum double openpyxl.xlsx', '', /row 5: .*formula/],
    ['--where price>5 --count-of double openpyxl.xlsx', '0\n', ''],
    ['--where double>5 --count openpyxl.xlsx', '', /row 4: .*formula/],
    ['--count openpyxl.xlsx', '', /the sheets "Cover", "Orders"; name one with --sheet/],
    ['--count --sheet Sales openpyxl.xlsx', '', /no sheet "Sales"; its sheets are "Cover", "Orders"/],
    ['--count --sheet orders openpyxl.xlsx', '2\n', ''],
    ['--count libreoffice.xls', '', /libreoffice\.xls is an \.xls workbook/],
    ['--count libreoffice.ods', '', /libreoffice\.ods is an OpenDocument file/],
  ])('%s', async (words, stdout, stderr) => {
    const result = await kvagg(`-q ${words}`, { cwd });
    expect([result.stdout, result.stderr]).toEqual([stdout, stderr && expect.stringMatching(stderr)]);
  });

  test.each([
    ['cut', readFileSync(`${cwd}/openpyxl.xlsx`).subarray(0, 3000), /damaged or cut short/],
    ['out of bounds', withPart(SHEET, '<a><row r="9999999"/></a>'), /row 9999999 is out of place/],
    ['a bomb', withPart(SHEET, `<a>${'<b/>'.repeat(2 ** 24 + 1)}</a>`), /which no real data does/],
  ])('that is %s is refused', async (_, input, message) => {
    await expect(runHere('--count --sheet Orders', { input })).rejects.toThrow(message);
  });

  test('with damaged XML is read or refused, and nothing else happens', () => {
    const part = fc.constantFrom(
      SHEET,
      'xl/workbook.xml',
      'xl/styles.xml',
      'xl/sharedStrings.xml',
      'xl/_rels/workbook.xml.rels',
    );
    const books = part.chain((path) => damaged(fc.constant(strFromU8(PARTS[path]))).map((xml) => withPart(path, xml)));
    return check(
      'damaged workbooks',
      100,
      fc.asyncProperty(books, async (input) => {
        const outcome = await runHere('--sum price --sheet Orders', { input }).catch((error) => error);
        if (outcome instanceof Error) expect(outcome).toBeInstanceOf(KvaggError);
        else expect(outcome.text).toMatch(/^[-\d.]*\n$/);
      }),
    );
  });
});

test.each(['xlsx', 'parquet'])('what is written as %s is read back', (format) => {
  const text = textOf([...'a =<&>"\n\r\t\x01é😀', '_x000D_', '&amp;'], 5).map((each) => `t${each}`);
  const number = fc.oneof(fc.integer(), fc.double({ min: 1e-6, max: 1e15, noNaN: true }));
  const records = fc.array(fc.record({ k: text, v: fc.option(number), ok: fc.boolean() }), { minLength: 1 });
  return check(
    `written ${format}`,
    40,
    fc.asyncProperty(records, async (written) => {
      const input = written.map((record) => `${JSON.stringify(record)}\n`).join('');
      const { bytes } = await runHere(`--select k,v,ok -f ${format}`, { input });
      expect(jsonLines((await runHere('--select k,v,ok --verbatim -f jsonl', { input: bytes })).text)).toEqual(written);
    }),
  );
});

test('more rows than a sheet holds is an error', async () => {
  const input = `v\n${'1\n'.repeat(2 ** 20)}`;
  await expect(runHere('--select v -f xlsx', { input })).rejects.toThrow(/more than 1048576 rows.*--shards/);
});

describe('a zip archive', () => {
  test('is a folder of its members, with their partitions and without the hidden ones', async () => {
    const { stdout } = await inEveryWay('--by year,file --sum n --no-output-header export.zip', { cwd });
    expect(stdout).toBe('2023,export.zip/year=2023/a.parquet,4950\n2024,export.zip/year=2024/b.csv,1000\n');
  });

  const stored = Buffer.from(zipSync({ 'a.csv': strToU8('v\n111\n') }, { level: 0 }));
  const encrypted = Buffer.from(zipSync({ 'a.csv': strToU8('v\n111\n') }));
  encrypted[encrypted.indexOf('PK\x01\x02') + 8] |= 1;
  test.each([
    ['a changed byte', Buffer.from(stored.toString('latin1').replace('111', '711'), 'latin1'), /checksum/],
    ['encryption', encrypted, /"a\.csv" is encrypted/],
    ['another inside', Buffer.from(zipSync({ 'in.zip': stored })), /inside another/],
    ['no member', Buffer.from(zipSync({})), /without a file/],
  ])('with %s is refused', async (_, input, message) => {
    await expect(runHere('--sum v', { input })).rejects.toThrow(message);
  });
});
