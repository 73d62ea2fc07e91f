import type { Contender, Setting } from './case';
import { measure, type Sample, summarise } from './measure';

/** `subject` is kvagg, and `baseline` is the same command in another build. The others are as in `Case`. */
export type Role = 'subject' | 'baseline' | 'against' | 'beside';

export interface Entrant {
  contender: Contender;
  role: Role;
  setting: Setting;
  samples: Sample[];
  failure?: string;
}

/** A rival that takes this many times as long as the best will not become the yardstick by running again. */
const OUT_OF_REACH = 2;

const bestTime = ({ samples }: Entrant): number => Math.min(...samples.map(({ seconds }) => seconds));

function needsAnotherRun(entrant: Entrant, all: Entrant[]): boolean {
  if (entrant.failure || entrant.role === 'beside') return false;
  if (entrant.role !== 'against') return true;
  return bestTime(entrant) <= OUT_OF_REACH * Math.min(...all.filter(({ role }) => role === 'against').map(bestTime));
}

/** Three rounds cannot tell apart two builds whose times are within this factor. */
const CLOSE = 1.25;
const MAX_ROUNDS = 21;

/** Whether two builds' times are close, either way, or so scattered that their ranges overlap. */
export function isUndecided(entrants: Entrant[]): boolean {
  const builds = entrants.filter(({ role, failure }) => !failure && (role === 'subject' || role === 'baseline'));
  if (builds.length < 2 || builds[0].samples.length >= MAX_ROUNDS) return false;
  const [faster, slower] = builds.map(({ samples }) => summarise(samples)).sort((a, b) => a.seconds - b.seconds);
  return slower.seconds < CLOSE * faster.seconds || slower.fastest <= faster.slowest;
}

/**
 * Runs the entrants in turn, round after round, so that a slow spell of the machine falls on all alike.
 * Every other round goes backwards, so that none always runs straight after the same one.
 */
export async function race(entrants: Entrant[], wantsRound: (done: number) => boolean): Promise<void> {
  for (let round = 0; wantsRound(round); round++) {
    const due = entrants.filter((entrant) => round === 0 || needsAnotherRun(entrant, entrants));
    for (const entrant of round % 2 === 0 ? due : due.reverse()) {
      const { contender, setting } = entrant;
      try {
        if (round === 0) await contender.setUp?.(setting);
        contender.beforeEach?.(setting);
        entrant.samples.push(measure(contender, setting));
      } catch (error) {
        entrant.failure = `${contender.label} failed: ${(error as Error).message}`;
      }
    }
  }
}

/** A baseline that fails its first run is older than what the case needs, which is no fault of this build. */
export function sortOut(entrants: Entrant[]): { finished: Entrant[]; tooOld: Entrant[]; failures: string[] } {
  const tooOld = entrants.filter(
    ({ role, failure, samples }) => failure && role === 'baseline' && samples.length === 0,
  );
  const failures = entrants.filter((entrant) => !tooOld.includes(entrant)).flatMap(({ failure }) => failure ?? []);
  return { finished: entrants.filter(({ failure }) => !failure), tooOld, failures };
}
