import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { fileError, usageError } from '../common/errors';
import { printable } from '../common/text';
import { splitLine } from './shell-words';

const FLAG = '--args';

function wordsIn(path: string): string[] {
  let text: string;
  try {
    text = new TextDecoder('utf-8', { fatal: true }).decode(readFileSync(path));
  } catch (error) {
    throw usageError(
      error instanceof TypeError
        ? `${FLAG} ${printable(path)} is not UTF-8 text`
        : fileError('read', path, error).message,
    );
  }
  const { words, quote, quoteLine } = splitLine(`${text.replaceAll('\r\n', '\n')}\n\n`, true);
  if (quote) throw usageError(`${printable(path)}:${quoteLine}: the quote ${quote} is never closed`);
  return words.slice(0, -1);
}

/** Puts the words of each file of `--args` in its place. `open` are the files that are being read. */
export function withArgumentFiles(given: readonly string[], open: readonly string[] = []): string[] {
  const words: string[] = [];
  for (let i = 0; i < given.length; i++) {
    const word = given[i];
    if (word === '--') return [...words, ...given.slice(i)];
    if (word !== FLAG && !word.startsWith(`${FLAG}=`)) {
      words.push(word);
      continue;
    }
    const path = word === FLAG ? given[++i] : word.slice(FLAG.length + 1);
    if (!path) throw usageError(`${FLAG} needs FILE`);
    if (open.includes(resolve(path))) throw usageError(`${FLAG} ${printable(path)} includes itself`);
    for (const each of withArgumentFiles(wordsIn(path), [...open, resolve(path)])) words.push(each);
  }
  return words;
}
