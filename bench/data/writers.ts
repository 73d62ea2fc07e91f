import { installPeers } from '../harness/peers';
import { CHECKOUT, PEERS } from '../paths';
import { sqlText } from '../programs/sql';

// Parquet and workbooks are written by the programs that usually write them.

export const PYTHON = '/usr/bin/python3';

/** By DuckDB, at its defaults. The rows come so many times over. */
export const toParquet =
  (times = 1) =>
  (from: string, to: string): string[] => {
    installPeers();
    const script = `const [, peers, sql] = process.argv;
      require('module').createRequire(peers + '/')('@duckdb/node-api').DuckDBInstance.create()
        .then((instance) => instance.connect()).then((connection) => connection.run(sql))`;
    const files = Array(times).fill(sqlText(from));
    return [
      process.execPath,
      '-e',
      script,
      PEERS,
      `COPY (FROM read_csv([${files}])) TO ${sqlText(to)} (FORMAT parquet)`,
    ];
  };

export const toWorkbook = (from: string, to: string): string[] => [
  PYTHON,
  '-c',
  `import csv, sys, openpyxl
book = openpyxl.Workbook(write_only=True)
sheet = book.create_sheet()
for row in csv.reader(open(sys.argv[1])): sheet.append([int(cell) if cell.isdigit() else cell for cell in row])
book.save(sys.argv[2])`,
  from,
  to,
];

export const kvaggCommand = (...words: string[]): string[] => [process.execPath, `${CHECKOUT}/bin/kvagg.js`, ...words];

export const byKvagg =
  (...flags: string[]) =>
  (from: string, to: string): string[] => ['sh', '-c', '"$@" > "$0"', to, ...kvaggCommand(...flags, from)];
