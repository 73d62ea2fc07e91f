import { Region } from '../../../kernel/region';
import * as STEPS from '../../../kernel/time-layout';
import { expandedTokensOf, isBesideDigits } from './date-format';

/** The step of each code that the kernel reads, and its digits where they are always the same. */
const CODES: Record<string, [step: number, digits?: number]> = {
  Y: [STEPS.STEP_YEAR, 4],
  y: [STEPS.STEP_SHORT_YEAR, 2],
  m: [STEPS.STEP_MONTH],
  b: [STEPS.STEP_MONTH_NAME],
  d: [STEPS.STEP_DAY],
  e: [STEPS.STEP_DAY],
  H: [STEPS.STEP_HOUR],
  I: [STEPS.STEP_HOUR],
  M: [STEPS.STEP_MINUTE],
  S: [STEPS.STEP_SECOND],
  p: [STEPS.STEP_MERIDIEM],
};
const LITERAL = /^[ !-$&-/:-@T[-`]$/;

/** Puts the steps of a date format in kernel memory for the life of the thread. Gives 0 if it needs JavaScript. */
export function keepSteps(format: string): number {
  const tokens = expandedTokensOf(format);
  const steps: number[] = [];
  for (let i = 0; i < tokens.length; i++) {
    const token = tokens[i];
    const code = token.length > 1 && token.startsWith('%') ? CODES[token.slice(-1)] : undefined;
    if (code) steps.push(code[0], code[1] ?? (isBesideDigits(tokens, i) ? 2 : 1));
    else if (tokens[i - 1] === '%S' && /^[.,]$/.test(token) && /^%.?[fNL]$/.test(tokens[i + 1] ?? ''))
      steps.push(STEPS.STEP_FRACTION, tokens[i++].charCodeAt(0));
    else if (LITERAL.test(token)) steps.push(STEPS.STEP_LITERAL, token.charCodeAt(0));
    else return 0;
  }
  return new Region().copy(Uint8Array.of(...steps, 0));
}
