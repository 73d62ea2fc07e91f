import { resolve, sep } from 'node:path';
import type { SuppliedColumn } from '../../kernel/batch';

/** What Hive and Spark call the folder of the rows whose value is null. */
const NULL_PARTITION = '__HIVE_DEFAULT_PARTITION__';

/** Undoes escapes such as `%2F`. What is no escape of any text stays as it is. */
function unescaped(text: string): string {
  return text.replace(/(?:%[0-9a-f]{2})+/gi, (escapes) => {
    try {
      return decodeURIComponent(escapes);
    } catch {
      return escapes;
    }
  });
}

/**
 * The columns that folders such as `year=2023` give their files, innermost first. The whole path counts, so that it does not
 * matter where the command runs.
 */
export function partitionColumns(path: string): SuppliedColumn[] {
  const folders = resolve(path).split(sep).reverse();
  return folders.flatMap((folder) => {
    const equals = folder.indexOf('=');
    if (equals < 1) return [];
    const value = folder.slice(equals + 1);
    const text = value === '' || value === NULL_PARTITION ? null : unescaped(value);
    return [{ name: unescaped(folder.slice(0, equals)), textAt: () => text }];
  });
}
