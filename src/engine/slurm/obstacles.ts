import { dataError } from '../../common/errors';
import { type Patience, Streak } from './patience';
import { isHeldUp, isImpossible, type Queued } from './replies';

const ADVICE = 'check --slurm-arg and any SBATCH_ variables against the limits of the cluster';

/** Reports tasks that will not start by waiting their turn. */
export class Obstacles {
  private readonly impasse = new Streak();

  constructor(
    private readonly patience: Patience,
    private readonly note: (message: string) => void,
  ) {}

  /** It fails only after a while, as a job may be amended, and one for several partitions shows any one's reason. */
  check(live: readonly Queued[]): void {
    const reasons = new Set(live.filter(({ state }) => state === 'pending').map(({ reason }) => reason));
    for (const reason of reasons) {
      if (isImpossible(reason)) this.note(`Slurm cannot start the job as submitted (${reason}); ${ADVICE}`);
      else if (isHeldUp(reason)) this.note(`the job may not start until someone steps in (${reason}); still waiting`);
    }
    const reason = [...reasons].find(isImpossible);
    if (reason === undefined || live.some(({ state }) => state === 'running')) this.impasse.end();
    else if (this.impasse.extend() > this.patience.outage)
      throw dataError(`gave up on a job that Slurm cannot start (${reason}); ${ADVICE}`);
  }
}
