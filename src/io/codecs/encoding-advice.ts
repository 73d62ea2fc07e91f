import { isUtf8 } from 'node:buffer';
import { quoted } from '../../common/text';
import { isKnownEncoding } from './encodings';
import { unmarkedWideEncoding } from './sniff';

const COMMONEST_CODE_PAGE = 'windows-1252';
const OTHER_COMMON_ENCODINGS = ['windows-1250', 'windows-1251', 'shift_jis', 'gb18030', 'cp850', 'macintosh'];
/** What a wrong encoding makes of words. A function, because V8 builds the sets of letters as soon as it meets them. */
const oddities = (): RegExp[] => [
  /[^\p{L}\p{M}\p{ASCII}]/gu,
  /\p{Ll}\p{Lu}/gu,
  /[a-zA-Z][^\P{L}\p{sc=Latin}]|[^\P{L}\p{sc=Latin}][a-zA-Z]/gu,
  /[\u00c0-\u024f]{3}/g,
  // Half-width katakana, which is what Shift JIS takes most single bytes for.
  /[\uff61-\uff9f]/g,
];
/** Nothing but ASCII and the pairs of GB 2312. */
const COMMON_CHINESE = /^(?:[^\x80-\xff]|[\xa1-\xf7][\xa1-\xfe])+$/;
const MIN_TELLING_BYTES = 12;
/** On names and places, the detector's scores for the Latin code pages differ by this much through chance alone. */
const TELLING_LEAD = 8;
const MAX_READINGS = 3;
/** How much of a text is shown before the first word that the encodings disagree on, and in all. */
const SHOWN = { before: 20, bytes: 400 };

// Windows saves these supersets, and a sample seldom holds the characters that tell them apart.
const SUPERSETS: Record<string, string> = { 'iso-8859-1': COMMONEST_CODE_PAGE, 'iso-8859-9': 'windows-1254' };

const latin1 = (text: string): Buffer => Buffer.from(text, 'latin1');

/** The words that are not ASCII, with a character for each byte. No encoding has these separators inside a character. */
const foreignWords = (sample: Buffer): string[] =>
  sample
    .toString('latin1')
    .split(/[\t\n\r ,;"]+/)
    .filter((word) => /[\x80-\xff]/.test(word));

const decode = (bytes: Buffer, encoding: string): string =>
  (require('iconv-lite') as typeof import('iconv-lite')).decode(bytes, encoding);

/** Code pages fill their gaps with controls, which no text holds. */
const decodes = (bytes: Buffer, encoding: string): boolean => !/[\ufffd\x80-\x9f]/.test(decode(bytes, encoding));

/** The detector knows the letter patterns of prose, which numbers and ASCII ids would drown, so it gets only words. */
function detectedEncodings(words: Buffer): string[] {
  if (words.filter((byte) => byte > 0x7f).length < MIN_TELLING_BYTES) return [];
  const matches = (require('chardet') as typeof import('chardet'))
    .analyse(words)
    .map(({ name, confidence }) => ({ name: SUPERSETS[name.toLowerCase()] ?? name.toLowerCase(), confidence }))
    .filter(({ name }) => !/^(utf|ascii)/.test(name) && isKnownEncoding(name));
  const commonest = matches.find(({ name }) => name === COMMONEST_CODE_PAGE)?.confidence ?? -Infinity;
  return matches.filter(({ confidence }) => confidence > commonest + TELLING_LEAD).map(({ name }) => name);
}

/** The detector needs more text than a name or two, so the common encodings follow it, the least odd reading first. */
function likelyEncodings(words: Buffer): string[] {
  const others = OTHER_COMMON_ENCODINGS.map((name) => {
    const reading = decode(words, name);
    return { name, oddities: oddities().flatMap((oddity) => reading.match(oddity) ?? []).length };
  }).sort((a, b) => a.oddities - b.oddities);
  const names = new Set([...detectedEncodings(words), COMMONEST_CODE_PAGE, ...others.map(({ name }) => name)]);
  const likely = [...names].filter((name) => decodes(words, name));
  if (!COMMON_CHINESE.test(words.toString('latin1'))) return likely;
  // A few Chinese characters read without any oddity in most code pages too, so they would never come to be shown.
  return likely.toSpliced(Math.min(MAX_READINGS - 1, likely.indexOf('gb18030') >>> 0), 0, 'gbk');
}

/** The part of a text that shows best whether an encoding is right. */
function tellingPart(text: Buffer): Buffer {
  const start = Math.max(0, text.findIndex((byte) => byte > 0x7f) - SHOWN.before);
  return text.subarray(start, start + SHOWN.bytes);
}

function describeReadings(text: Buffer, encodings: string[]): string {
  const readings = new Map<string, string>();
  for (const encoding of encodings) {
    if (readings.size === MAX_READINGS) break;
    const reading = quoted(decode(tellingPart(text), encoding).trimEnd());
    if (!readings.has(reading) && decodes(text, encoding))
      readings.set(reading, `${reading} with --encoding ${encoding}`);
  }
  if (readings.size === 0) return 'if you know its encoding, name it with --encoding';
  return `it reads ${[...readings.values()].join(', or ')}; use ${readings.size > 1 ? 'the one that' : 'that if it'} looks right`;
}

/**
 * Studies whole lines of an input that is not UTF-8, and gives what to advise about any text from it. A wrong code page
 * decodes without complaint, so the advice shows each reading and leaves the choice to the user.
 */
export function encodingAdviser(sample: Buffer): (text: Buffer) => string {
  const wide = unmarkedWideEncoding(sample);
  if (wide) return () => `its zero bytes suggest --encoding ${wide}`;
  const words = foreignWords(sample);
  const valid = words.filter((word) => isUtf8(latin1(word)));
  const example = valid.length > 0 && quoted(latin1(valid[0]).toString());
  // A few words of any double-byte encoding are valid UTF-8 by chance.
  if (valid.length * 2 >= words.length && example)
    return () => `other text, such as ${example}, is UTF-8 and another encoding would garble it, so mend the input`;
  const warning = example ? `, but it would change ${example}, which is valid UTF-8` : '';
  const encodings = likelyEncodings(latin1(words.join(' ')));
  return (text) => describeReadings(text, encodings) + warning;
}
