import { classifyNumber } from '../../common/decimal';
import { isPauseDue, pause } from '../../common/pacing';
import { extensionOf } from '../../io/codecs/registry';
import type { InputFile } from '../../io/files/paths';
import type { ReadOptions } from '../../io/formats/options';
import { InputReader } from '../../io/read/input-reader';
import type { OpenedInput } from '../../io/read/record-reader';
import { Replay, replayOf } from '../../io/read/replay';
import { Batch, type Field } from '../../kernel/batch';
import { asBoolean } from '../../ops/expression/readings';
import { Members } from '../../ops/members';
import { isRefusal } from '../../ops/values/times/moment';
import { TimeDetector } from '../../ops/values/times/read-time';
import { inputsOf } from '../find-inputs';
import { type Job, readOptionsOf } from '../job';
import { createBudget } from '../memory/budget';
import type { RunScope } from '../run';

/** The columns that the start of one input shows. */
export interface Peeked {
  /** A column with no name of its own goes by its position. */
  names: string[];
  /** Whether a header gave them, so that no later record can have others. */
  isFixed: boolean;
  /** The columns that its folders give it. */
  partitions?: string[];
  /** Whether some are members of a struct, which JSON output keeps inside it. */
  isNested?: boolean;
  /** Whether some name fails to find one column in every file: two have it, or a member of an archive lacks it. */
  hasUnsureNames?: boolean;
  /** Whether it is delimited text without a header. */
  isHeadless: boolean;
  /** What had to be asked for, since a job that names no column would not read the input so. */
  needs: Pick<ReadOptions, 'from' | 'header'>;
}

export interface PeekRules {
  /** The names that the job uses. */
  names: string[];
  /** Whether a log is read as one, and not as delimited text. */
  readsLogs: boolean;
  /** The position that the job needs, such as `col4`, if these columns are too few. Blanks may then separate more. */
  missingPosition(names: string[]): string | undefined;
  /** Settles a first row that nothing shows to be a header. `isLikely` says whether it could well be one. */
  isHeader(names: string[], isLikely: boolean): boolean;
}

/** Records are looked at in the first bytes only, and in the same ones however the input arrives. */
const PEEKED_BYTES = 1 << 16;
const DELIMITED = ['csv', 'tsv', 'xlsx'];

const withOwnNames = (header: readonly string[]): string[] => {
  const seen = new Set<string>(['']);
  return header.map((name, i) => (seen.has(name) || !seen.add(name) ? `col${i + 1}` : name));
};

/** Looks at one input after another, under one choice of options each. */
class Peeker {
  private readonly batch = new Batch();
  private readonly field: Field = { role: 'row', name: 'row', optional: false, cells: this.batch.addColumn() };
  private readonly unused = this.batch.addColumn();
  private readonly members = new Members(this.field.cells);
  private header: readonly string[] | undefined;
  private readonly readers = new Map<string, InputReader>();

  constructor(
    private readonly job: Job,
    private readonly soughtColumns: string[],
  ) {}

  async peek(input: InputFile, needs: Peeked['needs'], position?: string): Promise<Peeked & { log?: string }> {
    this.field.onHeader = (names) => {
      this.header = names;
    };
    const reader = this.readerFor(needs, position);
    try {
      this.header = undefined;
      const whole = await this.peekAtFile(reader, await reader.open(input), needs);
      for (;;) {
        this.header = undefined;
        const member = await reader.openNextMember();
        if (!member) return whole;
        const { names, isFixed, partitions = [] } = await this.peekAtFile(reader, member, needs);
        whole.isFixed &&= isFixed;
        whole.hasUnsureNames ||= String(names) !== String(whole.names);
        whole.names = [...new Set([...whole.names, ...names])];
        whole.partitions = [...new Set([...(whole.partitions ?? []), ...partitions])];
      }
    } finally {
      await reader.close();
    }
  }

  private async peekAtFile(
    reader: InputReader,
    { choice }: OpenedInput,
    needs: Peeked['needs'],
  ): Promise<Peeked & { log?: string }> {
    const { header } = this;
    const { format, passedOver } = choice;
    const isFixed = header !== undefined && !format.isLineLog && this.job.read.regex === undefined;
    const names = header && isFixed ? withOwnNames(header) : await this.namesInRecords(reader);
    return {
      names,
      isFixed,
      isNested: format.name === 'parquet' && names.some((name) => name.includes('.')),
      hasUnsureNames: header?.some((name, i) => name !== '' && name !== names[i]),
      partitions: this.batch.suppliedColumns.filter(({ isBuiltIn }) => !isBuiltIn).map(({ name }) => name),
      isHeadless: DELIMITED.includes(format.name) && !header && names.length > 0,
      needs,
      log: passedOver?.name,
    };
  }

  private readerFor(needs: Peeked['needs'], position: string | undefined): InputReader {
    const named: Field[] = position ? [{ role: 'column', name: position, optional: false, cells: this.unused }] : [];
    const request = { batch: this.batch, fields: [this.field, ...named], limits: createBudget(this.job.resources, 1) };
    const key = JSON.stringify([needs, position]);
    const reader =
      this.readers.get(key) ??
      new InputReader(
        request,
        { ...readOptionsOf(this.job), ...needs, soughtColumns: this.soughtColumns },
        undefined,
        PEEKED_BYTES,
      );
    this.readers.set(key, reader);
    return reader;
  }

  private async namesInRecords(reader: InputReader): Promise<string[]> {
    const names = new Set<string>();
    for (let limit = PEEKED_BYTES; ; ) {
      const batch = await reader.next(limit);
      if (batch) for (const name of this.members.read(batch.rows).names) names.add(name);
      else if (names.size > 0 || reader.records.offset < limit) return [...names];
      else limit = reader.records.offset + PEEKED_BYTES;
    }
  }
}

function couldBeHeader(names: string[], { path }: InputFile): boolean {
  const detector = new TimeDetector({});
  const isValue = (name: string): boolean =>
    classifyNumber(name) !== 'text' || asBoolean(name) !== name || !isRefusal(detector.read(name));
  return (names.length > 1 || DELIMITED.includes(extensionOf(path))) && !names.some(isValue);
}

/** Looks at the start of each input. What is read of a pipe is kept for the run. */
export async function peekAtInputs({ environment, lifetime }: RunScope, job: Job, rules: PeekRules): Promise<Peeked[]> {
  const peeker = new Peeker(job, rules.names);
  const all: Peeked[] = [];
  let replay: Replay | undefined;
  // The run lists the inputs again, and gives the notes on that.
  for (const input of inputsOf(job, () => {})) {
    if (input.size < 0 && (replay || replayOf(input.path))) {
      // The writer of a second pipe may be waiting for the first to be read.
      all.push({ names: [], isFixed: false, isHeadless: false, needs: {} });
      continue;
    }
    if (input.size < 0) {
      replay = new Replay(input.path, environment.standardInput);
      lifetime.onClose(async () => replay?.release());
    }
    let peeked = await peeker.peek(input, {});
    if (peeked.log && rules.readsLogs) peeked = await peeker.peek(input, { from: peeked.log as ReadOptions['from'] });
    else if (peeked.isHeadless && job.read.header === undefined) {
      const headed = await peeker.peek(input, { header: true });
      if (rules.isHeader(headed.names, couldBeHeader(headed.names, input))) peeked = headed;
    }
    const position = peeked.isHeadless && rules.missingPosition(peeked.names);
    const wider = position && (await peeker.peek(input, {}, position));
    all.push(wider && wider.names.length > peeked.names.length ? wider : peeked);
    if (isPauseDue()) await pause();
    environment.signal?.throwIfAborted();
  }
  replay?.stopKeeping();
  return all;
}
