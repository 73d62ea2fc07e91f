import { jsonStyle, type Layout } from './cell-style';
import { hasKeys, LayoutBuilder, type ResultShape } from './layout-builder';

const CONTROLS = String.fromCharCode(...Array(32).keys());

export function jsonLayout(shape: ResultShape, asArray: boolean): Layout {
  const builder = new LayoutBuilder({
    pair: ['{"key":', ',"value":', '}'],
    member: (name, isFirst) => `${isFirst ? '' : ','}${JSON.stringify(name)}:`,
    style: ({ role }) => jsonStyle(role === 'key'),
  });
  if (asArray) builder.text(',\n');
  if (shape.pairs && hasKeys(shape)) builder.keyAndValue(shape);
  else builder.map(shape.columns);
  if (!asArray) builder.text('\n');
  const framing = asArray
    ? { opening: '[', separator: ',', closing: '\n]\n', emptyClosing: ']\n' }
    : { opening: '', closing: '' };
  return { ...framing, glue: builder.glue, styles: builder.styles, special: `"\\${CONTROLS}`, specialAtEdges: '' };
}
