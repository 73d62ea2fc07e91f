import { existsSync, fsyncSync, lstatSync, renameSync, unlinkSync } from 'node:fs';
import { dirname, normalize } from 'node:path';
import { KvaggError } from '../../common/errors';
import { paced, pause } from '../../common/pacing';
import { printable } from '../../common/text';
import { writeAll } from '../../common/write-all';
import { attempt, makeFolders, removeIfEmpty, syncFolder, withFile, writing } from './disk';
import type { FilePart, FileSet } from './file-set';
import type { Lock } from './lock';
import type { Manifest } from './manifest';
import { formatManifest, seal } from './manifest';
import type { Publication } from './publication';
import type { StagedShard } from './staged-shard';
import type { OutputTarget } from './target';
import { manifestPath, rootOf } from './target';

/** Stages files inside the lock, so that whoever takes over from a dead run removes them with its claim. */
export class StagedSet implements Publication {
  private set: FileSet | undefined;
  private isOver = false;

  constructor(
    private readonly target: OutputTarget,
    private readonly lock: Lock,
    private readonly madeFolders: readonly string[],
    private readonly newSet: () => FileSet,
  ) {
    this.guarded(() => this.current);
  }

  write(part: FilePart, bytes: Uint8Array): void {
    this.guarded(() => this.current.fileOf(part).buffer.write(bytes));
  }

  async publishSoFar(): Promise<void> {
    const { prefix, shards, partitionBy } = this.target;
    const root = rootOf(this.target);
    const set = this.guarded(() => this.current);
    // All that needs space on the disk is done before any of the old set is touched. Syncing is quicker once all are
    // written, as one journal commit then serves many.
    await this.forEachFile(set, (file) => file.buffer.end());
    const files = await this.forEachFile(set, (file) => file.sync(root));
    await pause();
    this.guarded(() => {
      const stalePaths = writing(prefix, () => set.stalePaths());
      const stale = partitionBy && stalePaths.map((path) => path.slice(root.length));
      const first = writing(prefix, () => this.stageManifest('first', { shards, files, stale }));
      const last = stale?.length && writing(prefix, () => this.stageManifest('last', { shards, files, stale: [] }));
      // The manifest goes first. Until the last file follows, the set does not match it, and readers refuse it.
      writing(prefix, () => renameSync(first, manifestPath(this.target)));
      writing(
        prefix,
        () => this.install(set, stalePaths, last || undefined),
        'the output may be incomplete until a run succeeds',
      );
    });
    this.set = undefined;
  }

  async commit(): Promise<void> {
    await this.publishSoFar();
    this.isOver = true;
    this.lock.release();
  }

  abort(): void {
    if (this.isOver) return;
    this.isOver = true;
    this.lock.release();
    removeIfEmpty(this.madeFolders);
  }

  private get current(): FileSet {
    this.set ??= this.newSet();
    return this.set;
  }

  private async forEachFile<T>({ files }: FileSet, step: (file: StagedShard) => T): Promise<T[]> {
    const results: T[] = [];
    for await (const file of paced(files)) results.push(this.guarded(() => step(file)));
    return results;
  }

  private stageManifest(name: string, manifest: Manifest): string {
    const staged = `${this.lock.folder}/${name}-manifest`;
    withFile(staged, 'w', (file) => {
      writeAll(file, Buffer.from(formatManifest(manifest)));
      fsyncSync(file);
    });
    return staged;
  }

  /** Each step is synced before the next, so that a power cut cannot reorder them. */
  private install({ files }: FileSet, stalePaths: string[], lastManifest: string | undefined): void {
    const manifest = manifestPath(this.target);
    const root = dirname(manifest);
    const paths = files.map(({ path }) => path);
    const folders = foldersBelow(root, paths);
    syncFolder(root);
    for (const folder of folders) makeFolders(folder);
    for (const { stagedPath, path } of files) renameSync(stagedPath, path);
    for (const folder of [...folders, root]) syncFolder(folder);
    for (const path of stalePaths)
      if (lstatSync(path, { throwIfNoEntry: false })?.isDirectory() === false) unlinkSync(path);
    const left = foldersBelow(root, stalePaths);
    removeIfEmpty(left);
    if (stalePaths.length > 0) for (const folder of [...left, root].filter(existsSync)) syncFolder(folder);
    if (lastManifest) renameSync(lastManifest, manifest);
    for (const made of this.madeFolders) syncFolder(dirname(made));
    attempt(() => seal(manifest, paths));
  }

  private guarded<T>(step: () => T): T {
    if (this.isOver) throw new Error(`${this.target.prefix} is no longer open`);
    try {
      return step();
    } catch (error) {
      const hasLostLock = !existsSync(this.lock.folder);
      this.abort();
      if (!hasLostLock) throw error;
      throw new KvaggError('busy', `the lock on ${printable(this.target.prefix)} was removed, or taken by another run`);
    }
  }
}

/** The folders between the root and these files, each before those that hold it. */
function foldersBelow(root: string, paths: readonly string[]): string[] {
  const folders = new Set<string>();
  const top = normalize(`${root}/`);
  for (const path of paths)
    for (let folder = dirname(path); normalize(`${folder}/`) !== top; folder = dirname(folder)) folders.add(folder);
  return [...folders].sort((a, b) => b.length - a.length);
}
