import { dataError } from '../../common/errors';
import { printable } from '../../common/text';
import { recogniseAccess } from './access/recognise';
import { recogniseTsv } from './delimited/recognise';
import type { Format } from './format';
import { recogniseJson, recogniseJsonLines } from './json/recognise';
import { recogniseKv } from './kv/recognise';
import { recogniseLogfmt, startsWithPair } from './logfmt/recognise';
import { hasPrefixedObject, recognisePrefixedJson } from './prefixed-json/recognise';
import { mayStartRecord, recognisePython } from './python/recognise';
import { isBetweenMessages, isBootMark, recogniseSyslog } from './syslog/recognise';
import { mayStartTable, recogniseTable } from './table/recognise';
import { recogniseW3c } from './w3c/recognise';

/** Keeps each entry's name in its type. */
const format = <Name extends string>(entry: Format & { name: Name }): Format & { name: Name } => entry;

/** Such a file is known by its first bytes, so only another comes as far as this. */
const container = <Name extends string>(name: Name, help: string) =>
  format({
    name,
    help,
    extensions: [],
    load: ({ batch }) => Promise.reject(dataError(`${printable(batch.file)} is not ${help}; leave --from out`)),
  });

/** The input formats. Where two are equally sure of a file, the earlier one reads it. */
export const FORMATS = [
  format({
    name: 'csv',
    help: 'cells separated by commas or another delimiter',
    extensions: ['csv'],
    isImpliedBy: ({ delimiter, backslash = false }) => delimiter !== undefined || backslash,
    recognise: () => 'fallback',
    load: async (context) => (await import('./delimited/open')).csvReader(context),
  }),
  format({
    name: 'tsv',
    help: 'cells separated by tabs',
    extensions: ['tsv', 'tab'],
    recognise: recogniseTsv,
    load: async (context) => (await import('./delimited/open')).tsvReader(context),
  }),
  format({
    name: 'jsonl',
    help: 'one JSON object or array on each line',
    extensions: ['jsonl', 'ndjson'],
    recognise: recogniseJsonLines,
    load: async (context) => (await import('./json/open')).jsonLinesReader(context),
  }),
  format({
    name: 'json',
    help: 'a JSON array of records, or objects that follow one another',
    extensions: ['json'],
    isImpliedBy: ({ records }) => records !== undefined,
    recognise: recogniseJson,
    load: async (context) => (await import('./json/open')).jsonReader(context),
  }),
  format({
    name: 'kv',
    help: 'KV{key, value}, as Beam prints it',
    extensions: [],
    recognise: recogniseKv,
    load: async (context) => (await import('./kv/open')).kvReader(context),
  }),
  format({
    name: 'python',
    help: "tuples, dicts and rows, as Beam's Python SDK and PySpark print them",
    extensions: [],
    recognise: recognisePython,
    mayStartWith: mayStartRecord,
    load: async (context) => (await import('./python/open')).pythonReader(context),
  }),
  container('parquet', 'a Parquet file'),
  container('xlsx', 'an Excel workbook'),
  format({
    name: 'syslog',
    help: 'syslog, by RFC 3164 or RFC 5424',
    extensions: [],
    isLineLog: true,
    timeColumn: 'time',
    recognise: recogniseSyslog,
    isBetweenRecords: isBetweenMessages,
    mayStartWith: isBootMark,
    load: async (context) => (await import('./syslog/open')).syslogReader(context),
  }),
  format({
    name: 'access',
    help: 'a common or combined web log, as Apache and nginx write',
    extensions: [],
    isLineLog: true,
    timeColumn: 'time',
    recognise: recogniseAccess,
    load: async (context) => (await import('./access/open')).accessReader(context),
  }),
  format({
    name: 'logfmt',
    help: 'pairs such as a=1 b="x y"',
    extensions: [],
    recognise: recogniseLogfmt,
    isLineLog: true,
    mayStartWith: startsWithPair,
    load: async (context) => (await import('./logfmt/open')).logfmtReader(context),
  }),
  format({
    name: 'w3c',
    help: 'logs that list their fields, as IIS, CloudFront and Zeek write',
    extensions: [],
    recognise: recogniseW3c,
    mayStartWith: (line) => line.startsWith('#'),
    load: async (context) => (await import('./w3c/reader')).w3cReader(context),
  }),
  format({
    name: 'table',
    help: 'a table as psql, mysql or kvagg prints it, or in Markdown',
    extensions: [],
    recognise: recogniseTable,
    mayStartWith: mayStartTable,
    load: async (context) => (await import('./table/open')).tableReader(context),
  }),
  format({
    name: 'prefixed-json',
    help: 'a JSON object after other text on each line',
    extensions: [],
    recognise: recognisePrefixedJson,
    isLineLog: true,
    mayStartWith: hasPrefixedObject,
    load: async (context) => (await import('./prefixed-json/open')).prefixedJsonReader(context),
  }),
  format({
    name: 'lines',
    help: 'each line as one cell',
    extensions: [],
    isImpliedBy: ({ regex }) => regex !== undefined,
    load: async (context) => (await import('./delimited/open')).linesReader(context),
  }),
] as const;
