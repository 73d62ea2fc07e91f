import fc from 'fast-check';

/** Around the kernel's chunk of 64 bytes, far below it, and the real one. */
export const blockSize = fc.constantFrom(1, 2, 3, 7, 31, 63, 64, 65, 200, 1 << 17);
export const lineEnd = fc.constantFrom('\n', '\r\n', '\r');

export const textOf = (pieces: string[], maxLength: number): fc.Arbitrary<string> =>
  fc.string({ unit: fc.constantFrom(...pieces), maxLength, size: 'max' });

/** The line that an editor shows for a place in a text. */
export const lineAt = (text: string, index: number): number => text.slice(0, index).split(/\r\n?|\n/).length;

/** Delimited text with no regard for the rules. Runs of letters move the marks across the kernel's chunks. */
export const delimitedSoup = textOf(
  [
    'a',
    'é',
    'x'.repeat(29),
    ',',
    ',',
    ',',
    '"',
    '""',
    ',"',
    '",',
    '"\n',
    '\n',
    '\n',
    '\r\n',
    '\r',
    ' ',
    '\t',
    '\u00a0',
  ],
  60,
);

const cellText = textOf(['a', '7', 'à', '語', 'x'.repeat(29), ',', ';', ':', '\t', '"', '\\', '\n', '\r', ' ', '#'], 6);

/** Rows of cells, with the choices that a writer is free to make. */
export const table = fc.array(
  fc.record({
    cells: fc.array(
      fc.record({ text: cellText, isQuoted: fc.boolean(), padding: fc.constantFrom('', '', ' ', '  ') }),
      {
        minLength: 1,
        maxLength: 5,
      },
    ),
    end: lineEnd,
    filler: fc.constantFrom('', '', '', ' \n', '#,"it\n'),
  }),
  { maxLength: 12 },
);

const jsonSpace = fc.constantFrom('', '', '', ' ', '\t ');
const jsonScalar = fc.oneof(
  fc.constantFrom('null', 'true', 'false', '0', '-0', '7', '-1.50', '1e3', '2.5E-7', '12345678901234567890123'),
  textOf(['a', 'é', '😀', 'x'.repeat(13), '\\"', '\\\\', '\\n', '\\/', '\\u00e9', '\\ud83d\\ude00', '}', ','], 5).map(
    (text) => `"${text}"`,
  ),
);
const jsonName = fc.constantFrom('"a"', '""', '"b"', '"c"', '"\\u0061"', `"${'long'.repeat(14)}"`);

/** The text of a JSON object on one line, with repeated names and every kind of escape. */
export const { jsonObject } = fc.letrec<{ value: string; jsonObject: string }>((tie) => ({
  value: fc.oneof(
    { maxDepth: 3 },
    jsonScalar,
    tie('jsonObject'),
    fc
      .tuple(fc.array(tie('value'), { maxLength: 3 }), jsonSpace)
      .map(([items, gap]) => `[${gap}${items.join(`${gap},`)}]`),
  ),
  jsonObject: fc
    .array(fc.tuple(jsonName, jsonSpace, tie('value'), jsonSpace), { maxLength: 4 })
    .map(
      (members) => `{${members.map(([name, gap, value, after]) => `${after}${name}${gap}:${gap}${value}${after}`)}}`,
    ),
}));

/** Half of the texts come through whole. The others lose a character, gain one, or both. */
export function damaged(texts: fc.Arbitrary<string>): fc.Arbitrary<string> {
  const inserted = fc.constantFrom('', ...'"\\{}[],:0-.eEtu \0\x1f');
  return fc.oneof(
    texts,
    fc.tuple(texts, fc.nat(), fc.nat(1), inserted).map(([text, place, lost, gained]) => {
      const chars = [...text];
      chars.splice(place % (chars.length + 1), lost, gained);
      return chars.join('');
    }),
  );
}

/** Text made of what some output format gives a meaning to. */
export const awkwardText = fc.oneof(
  textOf([...'a1 ,;|\t"\\\n\r=[]{}<>#\0é😀\u00a0\ufeff\u2028', ', ', 'KV{', 'KV<', 'null', 'true', '-1.0', '007'], 5),
  fc.string({ unit: 'grapheme', maxLength: 4 }).map((text) => text.normalize('NFC')),
);

export const { awkwardValue } = fc.letrec<{ awkwardValue: unknown }>((tie) => ({
  awkwardValue: fc.oneof(
    { maxDepth: 2 },
    fc.oneof({ arbitrary: awkwardText, weight: 4 }, fc.integer(), fc.constant(null)),
    fc.array(tie('awkwardValue'), { maxLength: 3 }),
    fc.dictionary(awkwardText, tie('awkwardValue'), { maxKeys: 3, noNullPrototype: true }),
  ),
}));
