import { quoteForBash, splitLine } from '../shell-words';
import { candidatesFor } from './candidates';

/** Answers a completion script: the kind of candidates on the first line, then one on each, as that shell wants it. */
export async function replyTo([shell, beforeCursor = '', wholeLine = '']: readonly string[]): Promise<string> {
  const typed = splitLine(beforeCursor);
  const { kind, words } = await candidatesFor(typed.words, splitLine(wholeLine).words);
  const lines = words.map(({ word, help }) => {
    // Bash cuts words at characters that the user chooses, so it gets only what is to be added.
    if (shell === 'bash') return quoteForBash(word.slice(typed.words.at(-1)?.length), typed);
    return help === undefined ? word : `${word}${shell === 'zsh' ? ':' : '\t'}${help}`;
  });
  return [kind, ...lines, ''].join('\n');
}
