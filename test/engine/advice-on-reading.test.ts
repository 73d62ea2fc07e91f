import { expect, test } from 'vitest';
import { shell } from '../support/command';

const LOG = '2024-03-04 10:00:00,123 INFO a, b, c\n2024-03-04 10:00:01,456 WARN b, c, d\n';
const NOW_IN_TOKYO = () => `t,v\n${new Date().toLocaleString('sv', { timeZone: 'Asia/Tokyo' })},1\n`;

// `follows` is the whole job once the advice is taken. It must then run without a doubt.
test.concurrent.for([
  {
    problem: 'a preamble',
    input: '##a=1\n##b=2\nk\tv\nx\t1\ny\t2\n',
    job: '--sum v',
    advice: /--skip-lines/,
    follows: '--sum v --skip-lines 2',
    answer: '3',
  },
  {
    problem: 'comments that go on below',
    input: '# one\nk,v\nx,1\n# two\ny,2\n',
    job: '--sum v',
    advice: /--comment '#'/,
    follows: "--sum v --comment '#'",
    answer: '3',
  },
  {
    problem: 'a comment above a table without a header',
    input: '##gff-version 3\nc1\tx\tgene\t1\t9\nc1\tx\texon\t1\t5\n',
    job: '--sum col5',
    advice: /--comment '#'/,
    follows: "--sum col5 --comment '#'",
    answer: '14',
  },
  {
    problem: 'a header between blanks',
    input: 'user bytes\nann 1\nbob 2\n',
    job: '--count',
    advice: /--header or --no-header/,
    follows: '--count --header',
    answer: '2',
  },
  {
    problem: 'stray commas in a log',
    input: LOG,
    job: '--last col3',
    advice: /-d ' ' splits it at blanks/,
    follows: "--last col3 -d ' '",
    answer: 'WARN',
  },
  {
    problem: 'an ambiguous literal',
    input: 'd,v\n12/30/2023,1\n01/05/2024,2\n',
    job: `--where 'd >= "01/01/2024"' --sum v`,
    advice: /--date-format/,
    follows: `--where 'd >= "01/01/2024"' --sum v --date-format %m/%d/%Y`,
    answer: '2',
  },
  {
    problem: 'dates under --describe',
    input: 'd,n\n30/01/2024,1\n01/03/2024,2\n',
    job: '--describe',
    advice: /--date-format '?%d\/%m\/%Y/,
    follows: '--max d --date-format %d/%m/%Y',
    answer: '01/03/2024',
  },
  {
    problem: 'amounts under --describe',
    input: 'a,n\n$7.25,1\n"$1,200.50",2\n',
    job: '--describe',
    advice: /--thousands/,
    follows: '--sum a --thousands',
    answer: '1207.75',
  },
  {
    problem: 'one null side',
    input: 'debit,credit\n10,\n4,25\n',
    job: "--let 'net=credit - debit' --sum net",
    advice: /\(credit \?\? 0\)/,
    follows: "--let 'net=(credit ?? 0) - debit' --sum net",
    answer: '11',
  },
  {
    problem: 'a letter for false',
    input: 'paid,x\nt,1\nf,2\n',
    job: '--where paid --sum x',
    advice: /paid == "t"/,
    follows: `--where 'paid == "t"' --sum x`,
    answer: '1',
  },
  {
    problem: 'an age on local times',
    input: NOW_IN_TOKYO,
    job: '--time t --until 0s --count',
    advice: /--tz local/,
    follows: '--time t --since 5m --count --tz local',
    answer: '1',
  },
  {
    problem: 'a zone of several meanings',
    input: 't,n\n2024-03-04 10:15:00 (IST),1\n',
    job: '--by t:hour --count',
    advice: /--tz/,
    follows: '--by t:hour --count --tz Asia/Kolkata --no-output-header',
    answer: '2024-03-04T10:00:00+05:30,1',
  },
  {
    problem: 'an unknown zone in brackets',
    input: 't,n\n2024-03-04 10:15:00 (XQT),1\n',
    job: '--by t:hour --count',
    advice: /write the offset in its place with --let/,
    follows: `--let 'u=t.replace(" (XQT)", "+02:00")' --by u:hour --count --no-output-header`,
    answer: '2024-03-04T08:00:00Z,1',
  },
  {
    problem: "psql's expanded display",
    input: '-[ RECORD 1 ]\nk | a\nv | 1\n-[ RECORD 2 ]\nk | b\nv | 2\n',
    job: '--sum v',
    advice: /--from lines/,
    follows: `--from lines --where 'line.startsWith("v |")' --let 'v=line.slice(4)' --sum v`,
    answer: '3',
  },
  {
    problem: "another tool's name for a flag",
    input: 'v\n1\n2\n',
    job: '--select v --cumsum v',
    advice: /--running/,
    follows: '--select v --running v --no-output-header',
    answer: '1,1\n2,3',
  },
  {
    problem: 'Chinese text',
    input: Buffer.from('k,v\n\xb1\xb1\xbe\xa9,1\n', 'latin1'),
    job: '--first k',
    advice: /北京.{0,20}gbk|gbk.{0,20}北京/i,
    follows: '--first k --encoding gbk',
    answer: '北京',
  },
])('the advice on $problem gives the right answer', async ({ input, job, advice, follows, answer }) => {
  const options = { input: typeof input === 'function' ? input() : input, env: { TZ: 'Asia/Tokyo' } };
  expect((await shell(`$KVAGG ${job}`, options)).stderr).toMatch(advice);
  expect(await shell(`$KVAGG ${follows} --strict`, options)).toMatchObject({ code: 0, stdout: `${answer}\n` });
});
