import { parse, sep } from 'node:path';

/** Windows takes either kind of slash, so paths are compared and taken apart with forward ones. */
export const withForwardSlashes = (path: string): string => path.replaceAll(sep, '/');

/** The part of a path up to and including its last slash. It is not tidied, as `link/..` need not be `.`. */
export const folderPart = (path: string): string =>
  path.slice(0, withForwardSlashes(path).lastIndexOf('/') + 1 || parse(path).root.length);

export const withSlash = (folder: string): string => (folderPart(folder) === folder && folder ? folder : `${folder}/`);

/** Makes a function that puts a file's name in the folder that `convert` gives, which is asked once for each folder. */
export function convertingFolders(convert: (folder: string) => string): (path: string) => string {
  const converted = new Map<string, string>();
  return (path) => {
    const folder = folderPart(path);
    if (!converted.has(folder)) converted.set(folder, withSlash(withForwardSlashes(convert(folder || '.'))));
    return converted.get(folder) + path.slice(folder.length);
  };
}
