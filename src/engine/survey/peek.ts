import { dirname } from 'node:path';
import { classifyNumber } from '../../common/decimal';
import { extensionOf } from '../../io/codecs/registry';
import type { InputFile } from '../../io/files/paths';
import type { ReadOptions } from '../../io/formats/options';
import { InputReader } from '../../io/read/input-reader';
import { partitionColumns } from '../../io/read/partitions';
import { Replay, replayOf } from '../../io/read/replay';
import { Batch, type Field } from '../../kernel/batch';
import { asBoolean } from '../../ops/expression/readings';
import { Members } from '../../ops/members';
import { isRefusal } from '../../ops/values/times/moment';
import { TimeDetector } from '../../ops/values/times/read-time';
import { inputsOf } from '../find-inputs';
import { type Job, readOptionsOf } from '../job';
import type { RunScope } from '../run';

/** The columns that the start of one input shows. */
export interface Peeked {
  /** A column with no name of its own goes by its position. */
  names: string[];
  /** Whether a header gave them, so that no later record can have others. */
  isFixed: boolean;
  /** The columns that its folders give it. */
  partitions?: string[];
  /** Whether two columns have one name, which then finds neither. */
  hasTwins?: boolean;
  /** Whether it is delimited text without a header. */
  isHeadless: boolean;
  /** What had to be asked for, since a job that names no column would not read the input so. */
  needs: Pick<ReadOptions, 'from' | 'header'>;
}

export interface PeekRules {
  /** Whether a log is read as one, and not as delimited text. */
  readsLogs: boolean;
  /** The position that the job needs, such as `col4`, if these columns are too few. Blanks may then separate more. */
  missingPosition(names: string[]): string | undefined;
  /** Settles a first row that nothing shows to be a header. `isLikely` says whether it could well be one. */
  isHeader(names: string[], isLikely: boolean): boolean;
}

/** Records are looked at in the first bytes only, and in the same ones however the input arrives. */
const PEEKED_BYTES = 1 << 16;
const DELIMITED = ['csv', 'tsv'];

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
  private readonly readers = new Map<string, InputReader>();

  constructor(private readonly job: Job) {}

  async peek(input: InputFile, needs: Peeked['needs'], position?: string): Promise<Peeked & { log?: string }> {
    let header: readonly string[] | undefined;
    this.field.onHeader = (names) => {
      header = names;
    };
    const reader = this.readerFor(needs, position);
    try {
      const { format, passedOver } = (await reader.open(input)).choice;
      const isDelimited = DELIMITED.includes(format.name);
      const isFixed = header !== undefined && !format.isLineLog && this.job.read.regex === undefined;
      const names = header && isFixed ? withOwnNames(header) : await this.namesInRecords(reader);
      const hasTwins = header?.some((name, i) => name !== '' && name !== names[i]);
      return {
        names,
        isFixed,
        hasTwins,
        partitions: input.size < 0 ? [] : partitionColumns(dirname(input.path)).map(({ name }) => name),
        isHeadless: isDelimited && !header && names.length > 0,
        needs,
        log: passedOver?.name,
      };
    } finally {
      await reader.close();
    }
  }

  private readerFor(needs: Peeked['needs'], position: string | undefined): InputReader {
    const named: Field[] = position ? [{ role: 'column', name: position, optional: false, cells: this.unused }] : [];
    const request = { batch: this.batch, fields: [this.field, ...named] };
    const key = JSON.stringify([needs, position]);
    const reader =
      this.readers.get(key) ??
      new InputReader(request, { ...readOptionsOf(this.job), ...needs }, undefined, PEEKED_BYTES);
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
  const peeker = new Peeker(job);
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
    await new Promise(setImmediate);
    environment.signal?.throwIfAborted();
  }
  replay?.stopKeeping();
  return all;
}
