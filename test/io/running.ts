import { parseArguments } from '../../src/cli/parse';
import { execute } from '../../src/engine/execute';

/** Runs a command line in this process, on standard input, and gives its standard output. */
export async function kvagg(words: string[], input: string | Uint8Array | Iterable<Uint8Array>): Promise<string> {
  const output: Buffer[] = [];
  await execute(parseArguments(words).job, {
    async *standardInput() {
      yield* typeof input === 'string' || input instanceof Uint8Array ? [Buffer.from(input)] : input;
    },
    standardOutput: (bytes) => void output.push(Buffer.from(bytes)),
    note() {},
  });
  return Buffer.concat(output).toString();
}
