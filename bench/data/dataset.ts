import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, readdirSync, renameSync, rmSync, statSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { DATA } from '../paths';
import { Random } from './random';
import { type Shape, writeTextFile } from './text-file';

const SEED = 108;

/** A file, or a folder of them. `scale` is the share of its rows to write. */
export interface Dataset {
  name: string;
  write(path: string, scale: number): void;
}

/** `isScaled` is off for a small table that must match all the keys. */
export function file(name: string, shape: Shape, fullRows: number, isScaled = true): Dataset {
  return {
    name,
    write(path, scale) {
      const rows = isScaled ? Math.ceil(fullRows * scale) : fullRows;
      writeTextFile(path, shape(new Random(SEED), rows), rows);
    },
  };
}

export function shards(name: string, shape: Shape, count: number, fullRows: number): Dataset {
  const pad = (number: number) => String(number).padStart(5, '0');
  return {
    name,
    write(path, scale) {
      mkdirSync(path);
      const rows = Math.ceil(fullRows * scale);
      const content = shape(new Random(SEED), rows);
      for (let shard = 0; shard < count; shard++) {
        writeTextFile(join(path, `output-${pad(shard)}-of-${pad(count)}.csv`), content, rows);
      }
    },
  };
}

const COMPRESSORS = { gz: 'gzip', zst: 'zstd' };

/** At the compressor's default level, as most such files are. */
export function compressed(source: Dataset, extension: keyof typeof COMPRESSORS): Dataset {
  return {
    name: `${source.name}.${extension}`,
    write(path, scale) {
      execFileSync('sh', ['-c', `${COMPRESSORS[extension]} -c "$0" > "$1"`, generate(source, scale), path]);
    },
  };
}

/** What another program makes of a data set. */
export function converted(source: Dataset, name: string, command: (from: string, to: string) => string[]): Dataset {
  return {
    name,
    write(path, scale) {
      const [program, ...args] = command(generate(source, scale), path);
      execFileSync(program, args, { stdio: ['ignore', 'ignore', 'inherit'] });
    },
  };
}

function filesIn(path: string): string[] {
  if (!statSync(path).isDirectory()) return [path];
  return readdirSync(path)
    .sort()
    .map((name) => join(path, name));
}

/**
 * Writes a data set unless it is there, so delete the old one after changing a shape.
 * The rename keeps an interrupted one from passing for whole.
 */
function generate(dataset: Dataset, scale: number): string {
  const path = join(DATA, scale === 1 ? '' : `scale-${scale}`, dataset.name);
  if (existsSync(path)) return path;
  console.error(`Generating ${dataset.name}`);
  const staged = `${path}.partial`;
  mkdirSync(dirname(path), { recursive: true });
  rmSync(staged, { recursive: true, force: true });
  dataset.write(staged, scale);
  renameSync(staged, path);
  // Otherwise the kernel would write the new pages back during the timed runs.
  execFileSync('sync', filesIn(path));
  return path;
}

/** Returns a data set's files, generated and in the page cache, so that no tool pays for the disk. */
export function load(dataset: Dataset, scale: number): string[] {
  const files = filesIn(generate(dataset, scale));
  execFileSync('cat', files, { stdio: 'ignore' });
  return files;
}
