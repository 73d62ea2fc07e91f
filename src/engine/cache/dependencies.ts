// What a job's result depends on besides its flags and its input. This alone decides when the cache is bypassed.
import { startWatch } from '../../ops/expression/watch';
import { hasAge } from '../../ops/query';
import type { Job } from '../job';
import { isModulePath } from '../mapper/path';
import type { RunScope } from '../run';
import { hasExpression } from '../saved/identity';

export interface Dependencies {
  /** What to add to the job's identity. It is empty for a plain job. */
  identity: unknown[];
  /**
   * Why nothing may be taken from the cache or put in it, as far as is known yet. Code may show it only on some row, so
   * ask again before saving. The entries of files on which it never did still hold.
   */
  bypassReason(): string | undefined;
  /** Call it once the threads have read the input, since each loads the mapper for itself. */
  recheckMapper(): void;
}

const zoneData = (): unknown[] => [process.versions.tz, process.versions.icu];

/** Code sees these through Date's local methods and through Intl. Not every value of TZ gives a zone with a name. */
function localSettings(): unknown[] {
  const { timeZone, locale } = new Intl.DateTimeFormat().resolvedOptions();
  return [timeZone, process.env.TZ, locale, ...zoneData()];
}

/** Call it before the run starts. It loads a mapper module, and watches the user's code until the run ends. */
export async function dependenciesOf({ lifetime }: RunScope, { query }: Job): Promise<Dependencies> {
  const bypassing = (reason: string): Dependencies => ({
    identity: [],
    bypassReason: () => reason,
    recheckMapper() {},
  });
  if (hasAge(query)) return bypassing('an age in --since or --until depends on the clock');
  if (query.joins?.some(({ digest }) => digest === undefined)) return bypassing('the table of --join is a pipe');
  if (query.map === undefined && !hasExpression(query)) {
    const identity = query.timeZone === undefined ? [] : zoneData();
    return { identity, bypassReason: () => undefined, recheckMapper() {} };
  }
  const watch = startWatch();
  lifetime.onClose(async () => watch.stop());
  const module = query.map !== undefined && isModulePath(query.map) ? query.map : undefined;
  const trace = module ? await (await import('../mapper/trace')).traceMapper(module) : undefined;
  let isMapperKnown = !module || trace?.isCurrent();
  return {
    identity: [...localSettings(), trace?.digest],
    bypassReason() {
      const read = trace?.read ?? watch.seen();
      if (read) return `the job's code ${read}`;
      return isMapperKnown ? undefined : "the mapper's files may not hold the code that was loaded";
    },
    recheckMapper() {
      isMapperKnown &&= !module || trace?.isCurrent();
    },
  };
}
