import { type ChildProcess, spawn } from 'node:child_process';
import { cpSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { test as base } from 'vitest';
import { ROOT } from '../cli/checkout';

const KVAGG = join(ROOT, 'bin/kvagg.js');

export interface Ending {
  status: number | null;
  stdout: string;
  stderr: string;
}

export type Running = Promise<Ending> & { child: ChildProcess };
type Env = Record<string, string>;

/** A temporary copy of the examples, in which commands run with kvagg on their PATH. */
export class Workplace {
  private readonly root = mkdtempSync(join(tmpdir(), 'kvagg-job-'));
  readonly folder = join(this.root, 'job');

  constructor() {
    cpSync(join(ROOT, 'examples'), this.folder, { recursive: true });
    symlinkSync(KVAGG, join(this.root, 'kvagg'));
  }

  path(name: string): string {
    return join(this.folder, name);
  }

  write(name: string, content: string | Buffer): void {
    mkdirSync(dirname(this.path(name)), { recursive: true });
    writeFileSync(this.path(name), content);
  }

  read(name: string): string {
    return readFileSync(this.path(name), 'utf8');
  }

  list(name = '.'): string[] {
    return readdirSync(this.path(name)).sort();
  }

  run(program: string, args: string[], env: Env = {}): Running {
    const child = spawn(program, args, {
      cwd: this.folder,
      env: { ...process.env, PATH: `${this.root}:${process.env.PATH}`, ...env },
      stdio: ['ignore', 'pipe', 'pipe'],
    });
    const text = { stdout: '', stderr: '' };
    for (const stream of ['stdout', 'stderr'] as const) {
      child[stream].setEncoding('utf8').on('data', (more) => {
        text[stream] += more;
      });
    }
    const ending = new Promise<Ending>((resolve, reject) => {
      child.on('error', reject).on('close', (status) => resolve({ status, ...text }));
    });
    return Object.assign(ending, { child });
  }

  kvagg(args: string[], env?: Env): Running {
    return this.run(process.execPath, [KVAGG, ...args], env);
  }

  remove(): void {
    rmSync(this.root, { recursive: true, force: true });
  }
}

export const test = base.extend<{ place: Workplace }>({
  // biome-ignore lint/correctness/noEmptyPattern: Vitest reads a fixture's needs from this pattern.
  place: async ({}, use) => {
    const place = new Workplace();
    await use(place);
    place.remove();
  },
});

/** The one shell example of the page on scaling that holds this text. */
export function exampleWith(text: string): string {
  const page = readFileSync(join(ROOT, 'docs/scaling.md'), 'utf8');
  const found = [...page.matchAll(/^```sh\n(.*?)^```/gms)].filter(([, code]) => code.includes(text));
  if (found.length !== 1) throw new Error(`${found.length} examples hold ${text}`);
  return found[0][1];
}
