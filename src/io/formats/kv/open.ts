import { heap } from '../../../kernel/instance';
import { JsonColumns } from '../../../kernel/json-columns';
import { commentOf } from '../block';
import type { FormatReader, OpenedFile, ReaderContext, Sample } from '../format';
import { openWithColumns } from '../json/open-columns';
import { KvLinesReader } from './lines';
import { KvParser } from './parser';
import { startsPair } from './recognise';

export function kvReader({ batch, fields, options, isNamed }: ReaderContext): FormatReader {
  const columns = new JsonColumns(fields);
  const reader = new KvLinesReader(new KvParser(), fields, columns, commentOf(options));
  const open = (sample: Sample): OpenedFile => openWithColumns(columns, sample, batch, () => reader.open());
  return {
    open,
    openByFirstLine: (line) =>
      !isNamed && startsPair(heap.toString('latin1', line.start, line.end)) ? open(line) : undefined,
  };
}
