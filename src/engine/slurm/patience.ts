import type { Host } from '../environment';

/** How long a run waits for each thing, in milliseconds. */
export interface Patience {
  /** For a result to show on this machine. NFS trusts what it knows of a folder for up to a minute. */
  lateResult: number;
  /** For a controller that restarts, a full cluster, or someone to mend a job that cannot start. */
  outage: number;
  /** For Slurm to stop counting the user's ended jobs against their submit limit. */
  ownLimit: number;
  /** Before a command that timed out is first tried again. */
  retry: number;
}

export function patienceOf({ env }: Pick<Host, 'env'>): Patience {
  const minute = Number(env.KVAGG_TEST_MINUTE_MS) || 60_000;
  return { lateResult: 1.25 * minute, outage: 10 * minute, ownLimit: minute / 6, retry: minute / 120 };
}

/** Times a state that may come and go. */
export class Streak {
  private start: number | undefined;

  /** Says that the state holds, and gives for how long it has. */
  extend(): number {
    this.start ??= Date.now();
    return Date.now() - this.start;
  }

  end(): void {
    this.start = undefined;
  }
}
