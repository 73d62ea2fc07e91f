// What each kind of file holds. A shape takes a source of random integers and gives a header and a row writer.

const FAULT_INTERVAL = 10_000;
const isFaulty = (row) => row % FAULT_INTERVAL === FAULT_INTERVAL / 2;

/** The columns of the db-benchmark group-by set. `id3Prefix` is where a fault can be planted. */
function writeGroupByRow(out, random, id3Prefix = 'id') {
  out.text('id').integer(random(1, 100), 3);
  out.text(',id').integer(random(1, 100), 3);
  out.text(',').text(id3Prefix).integer(random(1, 100_000), 10);
  out.text(',').integer(random(1, 100));
  out.text(',').integer(random(1, 100));
  out.text(',').integer(random(1, 100_000));
  out.text(',').integer(random(1, 5));
  out.text(',').integer(random(1, 15));
  out.text(',').integer(random(0, 99)).text('.').integer(random(0, 999_999), 6).text('\n');
}

export const groupBy = (random) => ({
  header: 'id1,id2,id3,id4,id5,id6,v1,v2,v3\n',
  writeRow: (out) => writeGroupByRow(out, random),
});

/** The quote is in `id3`, so a job on other columns must give the clean file's answer. */
export const strayQuotes = (random) => ({
  ...groupBy(random),
  writeRow: (out, row) => writeGroupByRow(out, random, isFaulty(row) ? 'id"' : 'id'),
});

const BAD_ROWS = ['id001,id001,id0000000001,1,1,1,n/a,1,1.000000\n', 'id001,id001,id00000\n'];

/** The bad rows are extra ones, so skipping them must give the clean file's answer. */
export const badRows = (random) => ({
  ...groupBy(random),
  writeRow(out, row) {
    if (isFaulty(row)) out.text(BAD_ROWS[Math.floor(row / FAULT_INTERVAL) % BAD_ROWS.length]);
    writeGroupByRow(out, random);
  },
});

export const groupByJson = (random) => ({
  writeRow(out) {
    out.text('{"id1":"id').integer(random(1, 100), 3);
    out.text('","id2":"id').integer(random(1, 100), 3);
    out.text('","id3":"id').integer(random(1, 100_000), 10);
    out.text('","id4":').integer(random(1, 100));
    out.text(',"id5":').integer(random(1, 100));
    out.text(',"id6":').integer(random(1, 100_000));
    out.text(',"v1":').integer(random(1, 5));
    out.text(',"v2":').integer(random(1, 15));
    out.text(',"v3":').integer(random(0, 99)).text('.').integer(random(0, 999_999), 6).text('}\n');
  },
});

const PHRASES = [
  'arrived late, but whole',
  'left at the door',
  'marked ""fragile"" on top',
  'see the note below\nsigned for',
  'red, green and blue',
  'would order again',
];

/** CRLF ends a row and LF breaks a cell, as Excel saves them. DuckDB's parallel reader fails on CRLF in cells. */
export const quotedText = (random) => ({
  header: 'id1,comment,v1,v3\r\n',
  writeRow(out) {
    out.text('id').integer(random(1, 100), 3).text(',"');
    for (let left = random(2, 4); left > 0; left--) out.text(PHRASES[random(0, PHRASES.length - 1)]).text('. ');
    out.text('Order ').integer(random(1, 100_000));
    out.text('",').integer(random(1, 5));
    out.text(',').integer(random(0, 99)).text('.').integer(random(0, 999_999), 6).text('\r\n');
  },
});

const DAYS = Array.from({ length: 366 }, (_, day) => new Date(Date.UTC(2024, 0, day + 1)).toISOString().slice(0, 10));

/** In no order, so that remembering the previous row's day is no help. */
export const events = (random) => ({
  header: 'ts,id1,v1\n',
  writeRow(out) {
    out.text(DAYS[random(0, DAYS.length - 1)]);
    out.text('T').integer(random(0, 23), 2).text(':').integer(random(0, 59), 2).text(':').integer(random(0, 59), 2);
    out.text('Z,id').integer(random(1, 100), 3);
    out.text(',').integer(random(1, 5)).text('\n');
  },
});

const ODD_MULTIPLIER = 0x9e3779b1;

/** Multiplying by an odd number modulo 2^31 scatters the row numbers and never repeats one. */
export const distinctKeys = (random) => ({
  header: 'key,v1\n',
  writeRow(out, row) {
    out.text('user').integer(Math.imul(row, ODD_MULTIPLIER) & 0x7fffffff, 10);
    out.text(',').integer(random(1, 5)).text('\n');
  },
});

const CURRENCY_PAIRS = ['BTC/JPY', 'ETH/JPY', 'XRP/JPY', 'LTC/JPY'];

/** Lines of 50 characters with no header, shaped as in Beam's training exercise. */
export const ticks = (random) => ({
  writeRow(out, row) {
    out.text(CURRENCY_PAIRS[random(0, CURRENCY_PAIRS.length - 1)]);
    out.text(',exchange,1520').integer(row * 100 + random(0, 99), 9);
    out.text(',').integer(random(1_100_000, 1_199_999));
    out.text('.0,').integer(random(1_100_000, 1_199_999)).text('.0\n');
  },
});
