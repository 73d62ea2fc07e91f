import { jsonStyle } from './cell-style';
import type { FormatWriter, WriteContext } from './format';
import { hasKeys, LayoutBuilder } from './layout-builder';
import { Renderer } from './renderer';

const CONTROLS = String.fromCharCode(...Array(32).keys());

export function jsonWriter({ shape, readLongList }: WriteContext, asArray: boolean): FormatWriter {
  const builder = new LayoutBuilder({
    pair: ['{"key":', ',"value":', '}'],
    member: (name, isFirst) => `${isFirst ? '' : ','}${JSON.stringify(name)}:`,
    style: ({ role, wasKey = false }) => jsonStyle(role === 'key' || wasKey),
  });
  if (asArray) builder.text(',\n');
  if (shape.pairs && hasKeys(shape)) builder.keyAndValue(shape);
  else if (shape.columns[0]?.spreadsAllBut) builder.side(shape.columns, 'value');
  else builder.map(shape.columns);
  if (!asArray) builder.text('\n');
  const framing = asArray
    ? { opening: '[', separator: ',', closing: '\n]\n', emptyClosing: ']\n' }
    : { opening: '', closing: '' };
  const { glue, styles } = builder;
  return new Renderer({ ...framing, glue, styles, special: `"\\${CONTROLS}`, specialAtEdges: '' }, readLongList);
}
