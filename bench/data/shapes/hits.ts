import { Random } from '../random';
import { dayOf, type RowWriter, type Shape } from '../text-file';
import { csvCell, phrase, pool, vocabulary } from '../words';

const HOSTS = ['www.example.com', 'shop.example.com', 'm.example.org', 'blog.example.net'];
const SECTIONS = ['products', 'articles', 'search', 'account', 'checkout', 'help', 'static/images'];
const COUNTRIES = 'US DE JP GB FR IN BR CA ES KR MX SE'.split(' ');
const OTHER_STATUSES = [304, 404, 301, 500, 403];
const FIRST_DAY = dayOf('2024-05-01');
const HITS_PER_SESSION = 4;
const OPEN_SESSIONS = 20_000;

/** As Python prints a float: the shortest digits, with a two-digit exponent below 0.0001. */
const pythonFloat = (value: number): string =>
  value < 1e-4 ? value.toExponential().replace(/e-(\d)$/, 'e-0$1') : String(value);

const digits = new Random(0);
function writeUuid(out: RowWriter, session: number): void {
  digits.reseed(session);
  out.hex(digits, 8).text('-').hex(digits, 4).text('-4').hex(digits, 3);
  out.text('-a').hex(digits, 3).text('-').hex(digits, 12);
}

/** The account behind each session of the hits, and behind others. */
export const accounts: Shape = (random) => ({
  header: 'session,plan,age\n',
  writeRow(out, row) {
    writeUuid(out, row - OPEN_SESSIONS);
    out
      .text(',')
      .text(random.pickSkewed(['free', 'basic', 'team', 'business']))
      .text(',');
    out.integer(random.integer(18, 90)).text('\n');
  },
});

/** A web site's hits. Sessions overlap, and the numbers of URLs and of sessions grow with the rows. */
export const hits: Shape = (random, rows) => {
  const words = vocabulary(random, 20_000, { accents: 0.02, cjk: 0.02 });
  const urls = pool(rows / 4, () => {
    const path = `${random.pickSkewed(SECTIONS)}/${phrase(random, words, random.integer(2, 7), '-')}`;
    const tags = random.chance(0.4) ? `&utm_campaign=${phrase(random, words, 2 + random.skewed(12), '%20')}` : '';
    const sizes = random.chance(0.02) ? '&size=s,m' : '';
    return csvCell(`https://${random.pickSkewed(HOSTS)}/${path}?id=${random.integer(1, 9_999_999)}${tags}${sizes}`);
  });

  return {
    header: 'time,session,url,referrer,country,status,bytes,score\n',
    writeRow(out, row) {
      out.time(FIRST_DAY, (row >> 2) + random.integer(0, 5), 'T').text('.');
      out.integer(random.integer(0, 999), 3).text('Z,');
      writeUuid(out, Math.floor(row / HITS_PER_SESSION) - random.skewed(OPEN_SESSIONS));
      out.text(',').bytes(random.chance(0.8) ? random.pickSkewed(urls) : random.pick(urls));
      out.text(',');
      if (random.chance(0.35)) out.bytes(random.pickSkewed(urls));
      out.text(',').text(random.pickSkewed(COUNTRIES));
      out.text(',').integer(random.chance(0.9) ? 200 : random.pickSkewed(OTHER_STATUSES));
      out.text(',').integer(200 + random.skewed(2_000_000));
      out.text(',');
      if (random.chance(0.98)) out.text(pythonFloat(Math.exp(5 - 22 * random.fraction())));
      out.text('\n');
    },
  };
};
