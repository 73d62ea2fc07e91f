// Draws the README's picture from what the built command prints on a terminal. It needs util-linux's `script`.
import { execFileSync } from 'node:child_process';
import { resolve } from 'node:path';

const JOBS = ['purchases.csv', '--by country --sum cost --sort -sum_cost --bars purchases.csv'];
const COLUMNS = 100;
const [CELL_WIDTH, LINE_HEIGHT, MARGIN] = [8.4, 20, 16];
const STYLES: Record<string, string> = { 1: ' font-weight="bold"', 2: ' fill="#7d8590"', 36: ' fill="#39c5cf"' };

function onTerminal(words: string): string[] {
  const command = `stty cols ${COLUMNS}; "$KVAGG" ${words}`;
  const env = { PATH: process.env.PATH, TERM: 'xterm', LANG: 'C.UTF-8', KVAGG: resolve('bin/kvagg.js') };
  return execFileSync('script', ['-qec', command, '/dev/null'], { cwd: 'examples', env, encoding: 'utf8' }).split(
    '\r\n',
  );
}

/** Each word is placed by its column, since fonts differ in the width of blocks and rules. */
function draw(line: string, row: number): string {
  let [column, drawn] = [0, ''];
  for (const part of `0m${line}`.split('\x1b[')) {
    const [code, text] = part.split(/m(.*)/);
    for (const { 0: word, index } of text.matchAll(/\S+/g)) {
      const [x, width] = [MARGIN + (column + index) * CELL_WIDTH, word.length * CELL_WIDTH].map((n) => n.toFixed(1));
      const escaped = word.replace(/[&<]/g, (char) => `&#${char.charCodeAt(0)};`);
      drawn += `<text x="${x}" y="${MARGIN + (row + 0.7) * LINE_HEIGHT}" textLength="${width}"${STYLES[code] ?? ''}>${escaped}</text>`;
    }
    column += text.length;
  }
  return drawn;
}

export function terminalPicture(): string {
  const lines = JOBS.flatMap((words) => [`\x1b[2m$ \x1b[1mkvagg ${words}`, ...onTerminal(words)]).slice(0, -1);
  const size = `width="${COLUMNS * CELL_WIDTH + 2 * MARGIN}" height="${lines.length * LINE_HEIGHT + 2 * MARGIN}"`;
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" ${size} font-family="Menlo, Consolas, 'DejaVu Sans Mono', monospace" font-size="14" fill="#e6edf3">`,
    '<title>kvagg in a terminal</title>',
    `<rect ${size} rx="8" fill="#0d1117"/>`,
    ...lines.map(draw).filter(Boolean),
    '</svg>\n',
  ].join('\n');
}
