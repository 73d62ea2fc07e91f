import { compileMapper, type MapFunction } from '../../ops/columns/mapper';
import { callAsUser, joinWatch } from '../../ops/expression/watch';
import { isModulePath } from './path';

/** The function that `--map` names or defines. It is watched if a watch is on. */
export async function mapFunctionOf(source: string): Promise<MapFunction> {
  const isWatched = joinWatch();
  const map = isModulePath(source)
    ? await (await import('./load')).loadMapper(source)
    : callAsUser(compileMapper, source);
  if (!isWatched) return map;
  return Object.assign((line: string) => watchingSteps(callAsUser(map, line)), { toString: () => String(map) });
}

/** A generator's code runs only as its results are taken. */
function watchingSteps(result: unknown): unknown {
  const steps = result as IterableIterator<unknown> | undefined;
  if (typeof steps?.next !== 'function' || typeof steps[Symbol.iterator] !== 'function') return result;
  const next = () => steps.next();
  const watched: IterableIterator<unknown> = {
    next: () => callAsUser(next, undefined),
    [Symbol.iterator]: () => watched,
  };
  return watched;
}
