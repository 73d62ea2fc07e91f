import { createHash } from 'node:crypto';
import iconv from 'iconv-lite';
import { expect, test } from 'vitest';
import { describeBinary, needsDecoding } from '../../../src/io/codecs/sniff';

const latin1 = (text: string) => Buffer.from(text, 'latin1');

test.each<[string, string | undefined, boolean]>([
  ['k,v\n', undefined, false],
  ['', undefined, false],
  ['k,v\n', 'UTF-8', false],
  ['k,v\n', 'latin1', true],
  ['\xef\xbb\xbfk', 'latin1', false],
  ['\xff\xfek\0', undefined, true],
  ['\x1f\x8b\x08\0', 'utf8', true],
  ['\x28\xb5\x2f\xfd', undefined, true],
])('%j with encoding %s needs decoding: %s', (head, encoding, expected) => {
  expect(needsDecoding(latin1(head), encoding)).toBe(expected);
});

test.each([
  ['workbook', 'PK\x03\x04\x14\0xl/workbook.xml'],
  ['.xls workbook', '\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1'],
  ['zip archive', 'PK\x03\x04\x14\0data.csv'],
  ['Parquet', 'PAR1\x15\x04'],
  ['Arrow', 'ARROW1\0\0'],
  ['Avro', 'Obj\x01\x04\x14avro.codec'],
  ['ORC', 'ORC\x11\0\0\n\x06'],
  ['SQLite', 'SQLite format 3\0'],
  ['PDF', '%PDF-1.7\n'],
  ['PNG', '\x89PNG\r\n\x1a\n'],
  ['tar archive', `${'a.csv'.padEnd(257, '\0')}ustar  \0`],
  ['twice, with bzip2', 'BZh91AY&SY'],
  ['twice, with xz', '\xfd7zXZ\0'],
  ['binary data', '\0'.repeat(100)],
  ['binary data', createHash('shake128', { outputLength: 2000 }).digest().toString('latin1')],
])('names %s', (name, head) => {
  expect(describeBinary(latin1(head))).toContain(name);
});

test.each(['utf-16le', 'utf-16be', 'utf-32le', 'utf-32be'])('names %s without a mark', (encoding) => {
  for (const text of ['k,v\na,1\n', '都市,数\n東京,1\n大阪,2\n']) {
    expect(describeBinary(iconv.encode(text, encoding))).toContain(`--encoding ${encoding}`);
  }
});

test.each([
  '',
  'PAR1,PAR2\n1,2\n',
  'ORC,ELF\n1,2\n',
  'ORC\x01a\x01b\n',
  'BZh9,x\n',
  'PK,name\n',
  'GIF89a,3\n',
  '\x1b[31ma\x1b[0m\n'.repeat(50),
  'k,v\na\0,1\n',
  'a\x01b\x02c\x1fd\x1e'.repeat(50),
  'b\xe4r,1\r\n\x1a',
])('takes %j for text', (head) => {
  expect(describeBinary(latin1(head))).toBeUndefined();
});
