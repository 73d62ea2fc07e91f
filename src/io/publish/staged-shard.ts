import { fsyncSync } from 'node:fs';
import { createSha256 } from '../../common/node-sha256';
import { writeAll } from '../../common/write-all';
import type { Compress } from '../codecs/registry';
import { BlockBuffer } from './block-buffer';
import { inheritAccess, withFile, writing } from './disk';
import type { Manifest } from './manifest';

/** One shard on its way to `path`. Its file is open only while a block is written, so there can be any number. */
export class StagedShard {
  readonly buffer: BlockBuffer;
  private readonly digest = createSha256();
  private bytes = 0;

  constructor(
    readonly path: string,
    readonly stagedPath: string,
    blockBytes: number,
    compress: Compress,
  ) {
    this.buffer = new BlockBuffer(blockBytes, (block) => writing(path, () => this.append(compress(block))));
  }

  /** Makes the staged file durable, once its buffer has ended, and gives its line of the manifest in `root`. */
  sync(root: string): Manifest['files'][number] {
    writing(this.path, () =>
      withFile(this.stagedPath, 'r+', (file) => {
        inheritAccess(file, this.path);
        fsyncSync(file);
      }),
    );
    return { name: this.path.slice(root.length), bytes: this.bytes, sha256: this.digest.digest('hex') };
  }

  private append(bytes: Buffer): void {
    withFile(this.stagedPath, 'a', (file) => writeAll(file, bytes));
    this.digest.update(bytes);
    this.bytes += bytes.length;
  }
}
