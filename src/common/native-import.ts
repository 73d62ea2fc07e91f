import { distPath } from './dist';

/** `import()`, by way of a file outside the bundle: code that V8 takes from a cache cannot import anything itself. */
export function nativeImport<T>(specifier: string): Promise<T> {
  return (require(distPath('native-import.js')) as (specifier: string) => Promise<T>)(specifier);
}
