import { describe, expect, it } from 'vitest';
import { parseArguments } from '../../src/cli/parse';
import { emptyReport } from '../../src/common/report';
import { applyFlag } from '../../src/engine/options/option';
import { emptySettings, jobOf, setValueAt } from '../../src/engine/options/settings';
import { OPTIONS } from '../../src/engine/options/table';
import { parseHeader, serialiseHeader } from '../../src/engine/saved/header';
import { identityOf, readingIdentity } from '../../src/engine/saved/identity';
import { toEngineJob } from '../../src/library/engine-job';

/** Every option must take one of these, or one that it offers for completion. */
const ARGUMENTS = ['7', '8M', 'x=1', 'x:y', '15m', '2024', '2024-03-01', 'x:3', ';'];

const jobFrom = (words: string) => parseArguments(words.split(' ')).job;

/** A small job, and the same with one more option. Whatever else the option turns on is on in both. */
function withoutAndWith(option) {
  const base = () => {
    const settings = emptySettings();
    settings.query.aggregates.push({ flag: 'sum', columns: ['v'] });
    settings.query.explode = option.flag === 'split' ? 'tags' : undefined;
    if (option.flag === 'on')
      applyFlag(
        settings,
        OPTIONS.find(({ flag }) => flag === 'join'),
        't.csv',
      );
    settings.pending.prefix = 'out';
    if (option.turnsOn) setValueAt(settings, option.turnsOn, true);
    return settings;
  };
  for (const text of Array.isArray(option.completes) ? option.completes : ARGUMENTS) {
    const settings = base();
    try {
      applyFlag(settings, option, text);
    } catch {
      continue;
    }
    settings.pending.previous = undefined;
    if (JSON.stringify(settings) !== JSON.stringify(base())) return [jobOf(base()), jobOf(settings)];
  }
  throw new Error(`--${option.flag} changes nothing with any of the arguments`);
}

function afterSaving(query) {
  const header = serialiseHeader({ query, rankLimit: 0, report: emptyReport() });
  return parseHeader(header, 'state').query;
}

describe("a job's identity", () => {
  it.each(OPTIONS)('changes with $flag as its entry says: $identity', (option) => {
    const [before, after] = withoutAndWith(option);
    expect({
      query: identityOf(afterSaving(before.query)) !== identityOf(afterSaving(after.query)),
      reading: JSON.stringify(readingIdentity(before)) !== JSON.stringify(readingIdentity(after)),
    }).toEqual({ query: option.identity === 'query', reading: option.identity !== 'none' });
  });

  it('takes in the parts of a saved query that it does not know, if they are set', () => {
    const { query } = jobFrom('--by k --sum v');
    const withExtra = (extra) =>
      [
        { ...query, extra },
        { ...query, keys: [{ ...query.keys[0], extra }] },
        { ...query, aggregates: [{ ...query.aggregates[0], extra }] },
      ].map((changed) => identityOf(afterSaving(changed)) === identityOf(query));
    expect(withExtra('x')).toEqual([false, false, false]);
    expect(withExtra(undefined)).toEqual([true, true, true]);
  });
});

describe('the table', () => {
  it('has no flag twice', () => {
    const names = OPTIONS.flatMap(({ flag, alias, short }) => [flag, alias, short].filter(Boolean));
    expect(names.filter((name, i) => names.indexOf(name) < i)).toEqual([]);
  });

  it.each([
    [{ by: ['a', { column: 't', bucket: 'day' }], pivot: 'p' }, '--by a,t:day --pivot p'],
    [
      {
        aggregates: [
          { op: 'avg', of: 'v', as: 'm' },
          { op: 'top', of: 'v', parameter: 2 },
        ],
      },
      '--mean v --as m --top v:2',
    ],
    [{ where: 'a', let: { b: '1' }, sort: [{ column: 'c' }] }, '--where a --let b=1 --sort c'],
    [{ header: false, numbers: 'thousands', nulls: ['NA', '-'] }, '--no-header --thousands --null NA --null -'],
    [{ quote: "'", escape: '\\', maxRecord: 1024 }, "--quote ' --escape \\ --max-record 1K"],
    [{ maxBad: 3, skipBad: false }, '--max-bad 3'],
    [{ maxBad: '0.5%', allowIncomplete: true, merge: true }, '--max-bad 0.5% --allow-incomplete --merge'],
  ])('makes the same job of %j and of %s', (job, words) => {
    expect(toEngineJob({ job } as never)).toEqual(jobFrom(`${words} -f jsonl`));
  });

  it.each([
    { quote: 'ab' },
    { escape: '' },
    { maxRecord: 2 ** 30 },
    { maxBad: '5' },
    { maxBad: '101%' },
    { maxBad: -1 },
  ])("refuses the library's %j", (job) =>
    expect(() => toEngineJob({ job })).toThrow(`the job's ${Object.keys(job)} needs`),
  );
});
