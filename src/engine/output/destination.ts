import { isTerminal, withoutControls } from '../../common/descriptors';
import { usageError } from '../../common/errors';
import { printable } from '../../common/text';
import { CODECS, codecOfPath } from '../../io/codecs/registry';
import type { Screen } from '../../io/output/format';
import type { Sink } from '../../io/output/write';
import { fileCount, shardPath } from '../../io/publish/target';
import type { Job } from '../job';
import type { RunScope } from '../run';
import { chosenFormat } from './choose-format';

/** Standard output, or shards that nobody sees before `commit`. */
export interface Destination {
  shards: number;
  sink: Sink;
  /** For a table, which escapes its own cells. The control characters round them are its colours. */
  tableSink: Sink;
  screen?: Screen;
  /** Whether it is files, which each publication replaces, and not a stream. */
  isReplaced: boolean;
  /** For a live run: lets readers see what has been written, and stays open for more. */
  publishSoFar(): void | Promise<void>;
  commit(): void | Promise<void>;
}

/** Takes the output's lock, if it has one. */
export async function openDestination({ environment, lifetime }: RunScope, job: Job): Promise<Destination> {
  const { target } = job.output;
  const { outputFile } = environment;
  if (!target) {
    const sink: Sink = (_part, bytes) => environment.standardOutput(bytes);
    const screen = { width: () => environment.outputWidth?.(), note: (message: string) => environment.note(message) };
    return {
      shards: 1,
      sink: safeFor(outputFile?.descriptor, job, sink),
      tableSink: sink,
      screen,
      isReplaced: false,
      publishSoFar() {},
      commit: () => outputFile?.close(),
    };
  }
  const publication = await (await import('../../io/publish/publication')).beginPublication(target);
  lifetime.onEnd(() => publication.abort());
  const misnomer = describeMisnomer(shardPath(target, 0));
  if (misnomer) environment.note(misnomer);
  const sink: Sink = (part, bytes) => publication.write(part, bytes);
  return {
    shards: fileCount(target),
    sink: safeFor(publication.descriptor, job, sink),
    tableSink: sink,
    isReplaced: publication.descriptor === undefined,
    publishSoFar: () => publication.publishSoFar(),
    async commit() {
      await publication.commit();
      if (publication.descriptor === outputFile?.descriptor) outputFile?.close();
    },
  };
}

function describeMisnomer(name: string): string | undefined {
  const codec = codecOfPath(name);
  if (!codec || codec.loadEncoder) return undefined;
  const endings = CODECS.filter(({ loadEncoder }) => loadEncoder).map(({ extensions }) => `.${extensions[0]}`);
  return `${printable(name)} is not compressed, as kvagg does not write ${codec.name}; a name that ends in ${endings.join(' or ')} is`;
}

/** Keeps control characters and binary data from a terminal. */
function safeFor(descriptor: number | undefined, job: Job, sink: Sink): Sink {
  const { partial, output } = job;
  if (descriptor === undefined || !isTerminal(descriptor)) return sink;
  if (partial) throw usageError('--partial writes binary state; redirect it to a file, or use --output');
  const format = chosenFormat(job);
  if (format?.isBinary) throw usageError(`--format ${format.name} is binary; redirect it to a file, or use --output`);
  const name = output.target && shardPath(output.target, 0);
  if (name && codecOfPath(name)?.loadEncoder)
    throw usageError(`${printable(name)} is a terminal, and its name asks for compression; write to a file`);
  return (part, bytes) => sink(part, withoutControls(bytes));
}
