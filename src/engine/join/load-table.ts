import { dataError } from '../../common/errors';
import { createSha256 } from '../../common/node-sha256';
import { printable } from '../../common/text';
import type { InputFile } from '../../io/files/paths';
import { OpenFile } from '../../io/read/open-file';
import type { JoinedTable } from '../../ops/join/joined-table';
import { KeyEncoder } from '../../ops/join/key-encoder';
import type { LoadedTable } from '../../ops/join/table-builder';
import { TableBuilder } from '../../ops/join/table-builder';
import type { Join } from '../../ops/query';
import type { Environment } from '../environment';
import { inputsOf } from '../find-inputs';
import type { Job } from '../job';
import { emptyJob } from '../job';
import { cutForThreads } from '../scan/chunks';
import { checkReport } from '../scan/faults';
import { giveNotes } from '../scan/notes';
import { Scan } from '../scan/scan';
import { errorOf } from '../scan/scan-result';
import type { Setup } from '../threads/thread-context';
import { ThreadContext } from '../threads/thread-context';

/** The job that reads a table. It is detected by itself, but its values are spelt as the input's are. */
export const tableJobOf = ({ valueFormat, resources, query }: Job, { file }: Join): Job => ({
  ...emptyJob(),
  inputs: [file],
  valueFormat,
  resources,
  query: { ...emptyJob().query, timeZone: query.timeZone, recordColumns: [] },
});

/** No flag on the command line changes how a table is read, so the usual advice would not help. */
const withoutAdvice = (message: string): string =>
  message.replace(/; [^;]*(?<![\w-])--?(?!null|thousands|decimal|units)[a-z].*| \([^()]*--skip-bad[^()]*\)$/s, '');

/** Reads the keys of a table, and the columns that the job uses. */
export async function loadTable(
  { join, used }: JoinedTable,
  setup: Setup,
  environment: Environment,
  threads: number,
): Promise<LoadedTable> {
  const job = tableJobOf(setup.job, join);
  const inputs = inputsOf(job, environment.note);
  const thread = new ThreadContext({ ...setup, job, tables: [] }, 0, { ...environment, progress: undefined });
  const { columns } = thread.plan;
  const builder = new TableBuilder(
    new KeyEncoder(
      join.on.map(({ table }) => columns.named(table)),
      columns,
    ),
    new Map([...used.keys()].map((name) => [name, columns.named(name)])),
    { account: setup.budget, copies: threads + 1, seed: setup.seed },
  );
  const work = cutForThreads(inputs, false, undefined);
  const scan = await Scan.from(thread, work, { chunk: 0 });
  const takesAll = (chunk: number): boolean => chunk < work.chunks.length;
  try {
    for (let batch = await scan.next(takesAll); batch; batch = await scan.next(takesAll))
      builder.add(batch, (row) => scan.placeOf(columns.batch.recordOf(row)));
  } finally {
    await scan.close();
    builder.release();
  }
  const { failure, report } = scan.result;
  if (failure) throw errorOf({ ...failure, message: withoutAdvice(failure.message) });
  checkReport(report, job);
  giveNotes(report, inputs.length, (message, kind) => environment.note(withoutAdvice(message), kind));
  if (join.digest !== undefined && join.digest !== digestOfTable(inputs))
    throw dataError(`the table ${printable(join.file)} changed after the job was planned; run again`);
  return builder.table;
}

/** Tells one version of a table's files from any other. A pipe has none. */
export function digestOfTable(inputs: readonly InputFile[]): string | undefined {
  if (inputs.some(({ size }) => size < 0)) return undefined;
  const hash = createSha256();
  for (const input of inputs) {
    const file = new OpenFile({ ...input });
    try {
      hash.update(`${input.path}\0${file.size}\0`);
      for (const chunk of file.chunks()) hash.update(chunk);
    } finally {
      file.close();
    }
  }
  return hash.digest('hex');
}
