import { isUtf8 } from 'node:buffer';
import { ByteBuilder } from '../../../common/records';
import { heap } from '../../../kernel/instance';
import { JsonColumns } from '../../../kernel/json-columns';
import { commentOf } from '../block';
import type { FormatReader, ReaderContext } from '../format';
import { openWithColumns } from '../json/open-columns';
import type { PairParser } from '../kv/lines';
import { KvLinesReader } from '../kv/lines';
import { jsonOf, parseRecord } from './literal';

class PythonParser implements PairParser {
  readonly expected = 'a Python tuple, dict or Row';
  readonly hasTypes = true;
  readonly json = new ByteBuilder();
  readonly isAmbiguous = false;
  ends: number[] = [];
  isPair = false;

  parse(start: number, end: number): boolean {
    const bytes = heap.subarray(start, end);
    const record = isUtf8(bytes) ? parseRecord(bytes.toString()) : undefined;
    if (record === undefined) return false;
    const [key, value] = typeof record !== 'string' && record.isTuple && record.items.length === 2 ? record.items : [];
    const values = typeof value === 'object' && !value.isTuple ? value.items : [value];
    this.isPair = key !== undefined;
    this.json.length = 0;
    this.ends = (this.isPair ? [key, ...values] : ['', record]).map((part) => {
      this.json.text(jsonOf(part));
      return this.json.length;
    });
    return true;
  }
}

export function pythonReader({ batch, fields, options }: ReaderContext): FormatReader {
  const columns = new JsonColumns(fields);
  const reader = new KvLinesReader(new PythonParser(), fields, columns, commentOf(options));
  return { open: (sample) => openWithColumns(columns, sample, batch, () => reader.open()) };
}
