import { resolve, sep } from 'node:path';
import type { SuppliedColumn } from '../../kernel/batch';
import { parsePartitionFolder } from '../partition-names';

/**
 * The columns that folders such as `year=2023` give their files, innermost first. The whole path counts, so that it does not
 * matter where the command runs.
 */
export function partitionColumns(path: string): SuppliedColumn[] {
  const folders = resolve(path).split(sep).reverse();
  return folders.flatMap((folder) => {
    const partition = parsePartitionFolder(folder);
    return partition ? [{ name: partition.column, textAt: () => partition.value }] : [];
  });
}
