import { describe, expect, test } from 'vitest';
import { positionOf } from '../../../../src/common/names';
import { TOPIC } from '../../../../src/common/notes';
import { looksNumeric } from '../../../../src/io/formats/delimited/cell-types';
import { describeTable } from '../../../../src/io/formats/delimited/describe';
import type { ReadOptions } from '../../../../src/io/formats/options';
import { Region } from '../../../../src/kernel/region';

const buffer = new Region();

function describeText(text: string, columns: string[], options: ReadOptions = {}, path = '-') {
  const start = buffer.copy(Buffer.from(text));
  const used = {
    names: columns.filter((name) => positionOf(name) < 0),
    others: columns.filter((name) => positionOf(name) >= 0),
    fallbackNames: [],
    suppliedNames: [],
  };
  const found = describeTable({ start, end: start + Buffer.byteLength(text), isWhole: true }, path, used, options, {
    usual: ',',
  });
  if (!found) throw new Error('the sample is too short');
  const topics = found.notes.map(({ topic }) => topic);
  return { delimiter: found.dialect.delimiter, header: found.header?.names.join(), topics };
}

describe('the delimiter', () => {
  test.each([
    [';', 'k;v\na,b,c;1\nd,e,f;2\n', ['k']],
    ['\t', 'last, first\tv\nLee, Jo\t1\n', ['v']],
    ['|', 'Sales, by month\nk|v\na|1\n', ['k']],
    [',', 'tags\na;b\nc;d\n', ['tags']],
    [';', 'a;1,5\nb;2,5\n', ['col2']],
    [',', '"a;b",1\n"c;d",2\n', ['col2']],
    ['|', 'sep=|\na,b|1\n', ['col1']],
  ])('is %j in %j', (delimiter, text, columns) => {
    expect(describeText(text, columns)).toMatchObject({ delimiter });
  });

  test('comes with a note where another fits as well', () => {
    expect(describeText('a|x,1\nb|y,2\n', ['col1']).topics).toEqual([TOPIC.guessedDelimiter]);
  });

  test('is no comma inside a lone number, unless the job wants a second column', () => {
    expect(describeText('1,200\n2,500\n', ['col1'], { groupedDigits: true }).delimiter).toBe('');
    expect(describeText('1,200\n2,500\n', ['col2'], { groupedDigits: true }).delimiter).toBe(',');
  });
});

describe('the header', () => {
  const { titles, guessedHeader } = TOPIC;
  test.each<[string, string[], string | undefined, string?]>([
    ['User ID,v\na,b\n', ['user_id'], 'User ID,v'],
    ['a,1\nb,2\n', ['col1'], undefined],
    ['col2,col1\na,b\n', ['col1'], 'col2,col1'],
    ['k,v\na,1\n', [], 'k,v', guessedHeader],
    ['k,2024\na,1\n', [], undefined],
    ['localhost,GET\n10.0.0.1,GET\n10.0.0.2,PUT\n', [], undefined, TOPIC.keptFirstRow],
    ['Sales\n\nk,v\na,1\n', ['k'], 'k,v', titles],
    ['Sales\nk,v\na,1\n', [], 'k,v', guessedHeader],
    ['Sales,,\nid,k,v\n1,a,1\n2,a,1\n3,a,1\n4,a,1\n', [], 'id,k,v', guessedHeader],
    ['What,,How much,\nk,note,v,w\na,b,1,2\n', [], 'k,note,v,w', guessedHeader],
    ['Sales, north, spring\nk,v\na,b\n', ['k'], 'k,v', titles],
    ['Report,2024\nk,v\na,b\n', ['k', 'v'], 'k,v', titles],
    ['"Q1" report\nk,v\na,1\n', ['k'], 'k,v', titles],
    ['cost\ncost,k\n1,a\n', ['cost'], 'cost,k', titles],
    ['field,value\nname,Ann\ncity,Oslo\n', ['name'], 'field,value'],
  ])('of %j with %j is %j', (text, columns, header, topic) => {
    expect(describeText(text, columns)).toMatchObject({ header, topics: topic ? [topic] : [] });
  });

  test('is settled by a flag without a note', () => {
    expect(describeText('k,v\na,1\n', [], { header: false }, 'a.csv')).toMatchObject({ header: undefined, topics: [] });
    expect(describeText('1,2\n3,4\n', [], { header: true })).toMatchObject({ header: '1,2', topics: [] });
  });

  test('is not taken from text alone, which gets a note unless it is one cell outside a table', () => {
    expect(describeText('k,v\na,b\n', [])).toMatchObject({ header: undefined, topics: [TOPIC.keptFirstRow] });
    expect(describeText('k\na\n', []).topics).toEqual([]);
    expect(describeText('k\na\n', [], {}, 'a.csv').topics).toEqual([TOPIC.keptFirstRow]);
  });
});

test('a number is known in any spelling, but not by its digits alone', () => {
  const numbers = ['7', '-.5', '1e3', '1.234,5', '$1,200.50', '12,34,567', '1 200 €'];
  expect([...numbers, '1.2.3', '2024-03-04', '12 kg', '-', ''].filter(looksNumeric)).toEqual(numbers);
});
