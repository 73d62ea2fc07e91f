import { outputExtensionOf } from '../codecs/registry';
import type { OutputFormat } from './format';

export const OUTPUT_FORMATS: readonly OutputFormat[] = [
  {
    name: 'kv',
    help: 'KV{key, value}, as Beam prints it',
    extensions: ['kv'],
    load: async (context) => (await import('./kv')).kvWriter(context, '{}'),
  },
  {
    name: 'kv-angle',
    help: 'KV<key, value>',
    extensions: [],
    load: async (context) => (await import('./kv')).kvWriter(context, '<>'),
  },
  {
    name: 'csv',
    help: 'comma-separated, with a header',
    extensions: ['csv'],
    takesDelimiter: true,
    load: async (context) =>
      (await import('./delimited')).delimitedWriter(context, { delimiter: context.delimiter ?? ',' }),
  },
  {
    name: 'tsv',
    help: 'tab-separated, with a header',
    extensions: ['tsv', 'tab'],
    load: async (context) => (await import('./delimited')).delimitedWriter(context, { delimiter: '\t' }),
  },
  {
    name: 'jsonl',
    help: 'one JSON object on each line',
    extensions: ['jsonl', 'ndjson'],
    load: async (context) => (await import('./json')).jsonWriter(context, false),
  },
  {
    name: 'json',
    help: 'one JSON array of objects',
    extensions: ['json'],
    load: async (context) => (await import('./json')).jsonWriter(context, true),
  },
  {
    name: 'object',
    help: 'one JSON object, keyed by group',
    extensions: [],
    isWholeOnlyAtEnd: true,
    load: async (context) => (await import('./object')).objectWriter(context),
  },
  {
    name: 'table',
    help: 'aligned columns, for a terminal',
    extensions: [],
    isAligned: true,
    load: async (context) => (await import('./aligned-writer')).alignedWriter(context, 'table'),
  },
  {
    name: 'markdown',
    help: 'a Markdown table',
    extensions: ['md', 'markdown'],
    isAligned: true,
    load: async (context) => (await import('./aligned-writer')).alignedWriter(context, 'markdown'),
  },
  {
    name: 'excel',
    help: 'CSV for spreadsheets, in which no text can be taken for a formula',
    extensions: [],
    takesDelimiter: true,
    load: async (context) =>
      (await import('./delimited')).delimitedWriter(context, {
        delimiter: context.delimiter ?? ',',
        forSpreadsheet: true,
      }),
  },
  {
    name: 'parquet',
    help: 'Parquet, with typed columns',
    extensions: ['parquet'],
    isBinary: true,
    isWholeOnlyAtEnd: true,
    load: async (context) => (await import('./parquet/writer')).parquetWriter(context),
  },
  {
    name: 'xlsx',
    help: 'an Excel workbook',
    extensions: ['xlsx'],
    isBinary: true,
    isWholeOnlyAtEnd: true,
    load: async (context) => (await import('./xlsx/writer')).xlsxWriter(context),
  },
];

/** How mapped values are printed where no format is chosen. `--format` does not offer it. */
export const PLAIN_LINES: OutputFormat = {
  name: 'lines',
  help: 'each value on a line of its own',
  extensions: [],
  load: async (context) => (await import('./kv')).lineWriter(context),
};

export const formatNamed = (name: string | undefined): OutputFormat | undefined =>
  OUTPUT_FORMATS.find((format) => format.name === name);

export const formatOfPath = (path: string): OutputFormat | undefined =>
  OUTPUT_FORMATS.find(({ extensions }) => extensions.includes(outputExtensionOf(path)));
