import { JSON_TEXT, NULL, NUMBER, STRING, TEXT } from '../../common/cell-kinds';
import { stringEnd } from '../../common/json-text';
import { RENDER_CHECKED, RENDER_COPY, RENDER_NULL_WORD } from '../../kernel/layout';
import { type CellStyle, copyScalar, isWord, listWriter, type WriteScalar } from './cell-style';
import type { FormatWriter, WriteContext } from './format';
import { hasKeys, LayoutBuilder, type Spot } from './layout-builder';
import { Renderer } from './renderer';

/** Text that would be read back as something else, wherever it stands. */
const MISLEADING = /^$|^null$|^["[{]|^KV[{<]|[\r\n]|[\ud800-\udfff]/u;
const ENDS_ELEMENT = /, |\]/;
const ENDS_MEMBER = /, |\}/;
const ENDS_NAME = /, |[}=]/;
const PUNCTUATION: Record<string, string> = { ',': ', ', ':': '=' };

/** Beam quotes nothing, so text is quoted only where it would not read back. */
const quoteIfNeeded = (text: string, ender?: RegExp): string =>
  MISLEADING.test(text) || ender?.test(text) ? JSON.stringify(text) : text;

/** Rewrites compact JSON as Beam prints maps and lists, token by token so that numbers keep their digits. */
function fromJson(json: string): string {
  const open: string[] = [];
  let text = '';
  for (let at = 0; at < json.length; ) {
    const start = at;
    const char = json[at++];
    if (char === '{' || char === '[') open.push(char);
    if (char === '}' || char === ']') open.pop();
    if (char !== '"') {
      text += PUNCTUATION[char] ?? char;
      continue;
    }
    at = stringEnd(json, start);
    const ender = json[at] === ':' ? ENDS_NAME : open[open.length - 1] === '{' ? ENDS_MEMBER : ENDS_ELEMENT;
    text += quoteIfNeeded(JSON.parse(json.slice(start, at)), ender);
  }
  return text;
}

function scalarWriter(ender: RegExp | undefined): WriteScalar {
  return (cell, out) => {
    if (cell.kind === NULL) out.text('null');
    else if (isWord(cell)) copyScalar(cell, out);
    else out.text(cell.kind === JSON_TEXT ? fromJson(cell.text()) : quoteIfNeeded(cell.text(), ender));
  };
}

export function kvStyle(ender?: RegExp): CellStyle {
  return {
    actions: { [NULL]: RENDER_NULL_WORD, [NUMBER]: RENDER_COPY, [TEXT]: RENDER_CHECKED, [STRING]: RENDER_CHECKED },
    scalar: scalarWriter(ender),
    list: listWriter(', ', scalarWriter(ENDS_ELEMENT)),
  };
}

export function kvWriter({ shape, readLongList }: WriteContext, [open, close]: string): FormatWriter {
  const enders: Record<Spot, RegExp | undefined> = {
    key: /, /,
    value: undefined,
    member: ENDS_MEMBER,
    'inner value': new RegExp(`, |[${close}]`),
  };
  const builder = new LayoutBuilder({
    pair: [`KV${open}`, ', ', close],
    member: (name, isFirst) => `${isFirst ? '' : ', '}${quoteIfNeeded(name, ENDS_NAME)}=`,
    style: (_column, spot) => kvStyle(enders[spot]),
  });
  if (hasKeys(shape)) builder.keyAndValue(shape);
  else builder.side(shape.columns, 'value', shape.namesAggregates);
  builder.text('\n');
  const { glue, styles } = builder;
  const layout = { opening: '', closing: '', glue, styles, special: ',\r\n{}<>', specialAtEdges: '"[' };
  return new Renderer(layout, readLongList);
}

/** Mapped values, untouched, each on a line of its own. A null is an empty line. */
export function lineWriter({ readLongList }: WriteContext): FormatWriter {
  const style: CellStyle = {
    ...kvStyle(),
    actions: {
      [NULL]: RENDER_COPY,
      [NUMBER]: RENDER_COPY,
      [JSON_TEXT]: RENDER_COPY,
      [TEXT]: RENDER_CHECKED,
      [STRING]: RENDER_CHECKED,
    },
    scalar: (cell, out) => out.text(/[\r\n]/.test(cell.text()) ? JSON.stringify(cell.text()) : cell.text()),
  };
  const layout = { opening: '', closing: '', glue: ['', '\n'], styles: [style], special: '\r\n', specialAtEdges: '' };
  return new Renderer(layout, readLongList);
}
