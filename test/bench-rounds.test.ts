import { expect, test } from 'vitest';
import { isUndecided, sortOut } from '../bench/harness/race';

const entrant = (role, seconds, rounds) => ({ role, samples: Array(rounds).fill({ seconds, megabytes: 1 }) });

test.for([
  ['a little slower', 1.1, 1, 3, true],
  ['a little faster', 1, 1.1, 3, true],
  ['much slower', 1.3, 1, 3, false],
  ['much faster', 1, 1.3, 3, false],
  ['close after many rounds', 1, 1, 21, false],
])('whether a build that is %s needs another round', ([, seconds, baseline, rounds, expected]) => {
  expect(isUndecided([entrant('subject', seconds, rounds), entrant('baseline', baseline, rounds)])).toBe(expected);
});

test.for([
  ['subject', 'baseline'],
  ['baseline', 'subject'],
])('a %s that seems much slower needs another round while the ranges overlap', ([slower, faster]) => {
  const timed = (role, times) => ({ role, samples: times.map((seconds) => ({ seconds, megabytes: 1 })) });
  expect(isUndecided([timed(slower, [4, 6, 7]), timed(faster, [3, 3.5, 5])])).toBe(true);
  expect(isUndecided([timed(slower, [5.5, 6, 7]), timed(faster, [3, 3.5, 5])])).toBe(false);
});

test('a close peer asks for no more rounds', () => {
  expect(isUndecided([entrant('subject', 1, 3), entrant('against', 1, 3)])).toBe(false);
});

test('only a baseline that never ran may fail without failing the run', () => {
  const failed = (role, rounds) => ({ ...entrant(role, 1, rounds), failure: `${role} after ${rounds}` });
  const [peer, old] = [entrant('against', 1, 3), failed('baseline', 0)];
  expect(sortOut([peer, old, failed('baseline', 2), failed('subject', 0)])).toEqual({
    finished: [peer],
    tooOld: [old],
    failures: ['baseline after 2', 'subject after 0'],
  });
});
