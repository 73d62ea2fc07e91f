import { withLineAsColumn } from '../bind-columns';
import type { FormatReader, OpenedFile, ReaderContext, Sample } from '../format';
import { describeLines, describeTable, type Table } from './describe';
import { FirstLineRule } from './first-line';
import { usedColumns } from './header';
import { DelimitedReader } from './reader';
import type { Delimiters } from './split-sample';

function tableOpener({ batch, fields, options }: ReaderContext): (table: Table, sample: Sample) => OpenedFile {
  const reader = new DelimitedReader(fields, options);
  const { names } = usedColumns(fields);
  const required = fields.filter(({ role, optional }) => role === 'column' && !optional).map(({ name }) => name);
  return (table, sample) => {
    const { dialect, header, columns, dataStart, notes } = table;
    const opened: OpenedFile = {
      reader,
      dataStart,
      notes,
      delimiter: dialect.delimiter,
      isLog: table.isLog,
      mayHaveTotals: dialect.delimiter !== '',
    };
    // An empty file lacks no column.
    const isEmpty = sample.isWhole && dataStart === sample.end && !header;
    if (isEmpty) return opened;
    const missing = reader.open(batch.file, table);
    const known = columns ?? header?.names;
    opened.foundColumns = options.ragged ? required.filter((name) => !missing.includes(name)) : known && names;
    opened.missedColumns = new Map(missing.map((name) => [name, [...(known ?? [])]]));
    return opened;
  };
}

function tableReader(context: ReaderContext, delimiters: Delimiters): FormatReader {
  const { batch, fields, options } = context;
  const used = usedColumns(fields);
  const openTable = tableOpener(context);
  const describe = (sample: Sample, path: string): Table | undefined =>
    describeTable(sample, path, used, options, delimiters);
  const firstLineRule = new FirstLineRule(options.columns ? [] : used.names, options.quote || '"', (line) =>
    describe(line, ''),
  );
  return {
    openByFirstLine(lines) {
      const table = firstLineRule.describe(lines);
      return table && openTable(table, lines);
    },
    open(sample) {
      const table = describe(sample, batch.file);
      return table && openTable(table, sample);
    },
  };
}

export const csvReader = (context: ReaderContext): FormatReader => tableReader(context, { usual: ',' });

export const tsvReader = (context: ReaderContext): FormatReader =>
  tableReader(context, { usual: '\t', given: context.isNamed ? '\t' : undefined });

/** Plain lines are the dialect without a delimiter. */
export function linesReader(context: ReaderContext): FormatReader {
  const { fields, options } = context;
  const openTable = tableOpener({ ...context, fields: fields.map(withLineAsColumn) });
  return { needsNoSample: !options.header, open: (sample) => openTable(describeLines(sample, options), sample) };
}
