import { mkdirSync, mkdtempSync, readdirSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { onTestFinished } from 'vitest';
import { type InputFile, type ResolveOptions, resolveInputs } from '../../src/io/files/paths';
import { beginPublication } from '../../src/io/publish/publication';

/** A folder that holds these files and lasts as long as the test. */
export function folderWith(files: Record<string, string> = {}): string {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), 'kvagg-test-')));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
  return folder;
}

export const namesIn = (folder: string): string[] => readdirSync(folder).sort();

export function resolve(patterns: string[], options: Partial<ResolveOptions> = {}): InputFile[] {
  return resolveInputs(patterns, { allowEmpty: false, allowIncomplete: false, ownPaths: [], note() {}, ...options });
}

/** Publishes a shard for each text of a list, or a lone text as the one file of `--no-shards`. */
export async function publish(prefix: string, content: string[] | string, suffix = ''): Promise<void> {
  const publication = await beginPublication({ prefix, shards: Array.isArray(content) ? content.length : 0, suffix });
  for (const [shard, text] of [content].flat().entries()) await publication.write({ shard }, Buffer.from(text));
  await publication.commit();
}
