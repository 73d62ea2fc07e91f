// How a value is written in the name of a folder or a file, and read back. It is Hive's way wherever Hive has one.

/** The value of each column that a partition goes by. */
export type PartitionValues = readonly (string | null)[];

const HIVE_NULL = '__HIVE_DEFAULT_PARTITION__';
/** No value can be written as these, since its own percent signs are escaped. */
const [NULL_NAME, EMPTY_NAME] = ['%null', '%empty'];
/** Hive's, with all control characters, and what Windows forbids in a name. */
const ESCAPED = /[\p{Cc}"#%'*/:=?\\{[\]^<>|]/gu;

const percentEncoded = (char: string): string => Buffer.from(char).toString('hex').toUpperCase().replace(/../g, '%$&');
const escaped = (text: string): string => text.replace(ESCAPED, percentEncoded);
/** Readers pass over names that start with a dot or an underscore. */
const unhidden = (name: string): string => name.replace(/^[._]/, percentEncoded);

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

/** A value in the place of `{column}`. */
export const nameOfValue = (value: string | null): string =>
  value === null ? NULL_NAME : unhidden(escaped(value)) || EMPTY_NAME;

export function partitionFolder(column: string, value: string | null): string {
  const name = value === null ? HIVE_NULL : value === HIVE_NULL ? unhidden(value) : escaped(value) || EMPTY_NAME;
  return `${unhidden(escaped(column))}=${name}`;
}

export function parsePartitionFolder(folder: string): { column: string; value: string | null } | undefined {
  const equals = folder.indexOf('=');
  if (equals < 1) return undefined;
  const name = folder.slice(equals + 1);
  const value = name === '' || name === HIVE_NULL ? null : name === EMPTY_NAME ? '' : unescaped(name);
  return { column: unescaped(folder.slice(0, equals)), value };
}
