import { mkdirSync, readdirSync, renameSync, rmdirSync, rmSync, statSync, utimesSync } from 'node:fs';
import { errorCode, fileError, KvaggError } from '../../common/errors';
import { printable } from '../../common/text';
import { attempt, makeFolders } from './disk';
import { isRunning, newOwnerToken, parseOwnerToken } from './owner';

// Node has no flock. A lock is a folder in which each contender makes a claim, a folder named for itself, and then
// looks for others: of two that overlap, at least one sees the other and steps back. No name is used twice, so
// removing a dead claim can never remove a live one.

export interface Lock {
  /** The holder's own folder. What it holds goes with the lock, even if the holder is killed. */
  readonly folder: string;
  release(): void;
}

/** A holder that cannot be seen from here counts as dead once its claim has gone this long without renewal. */
export const LEASE_MS = 5 * 60_000;
const RENEWAL_MS = 10_000;
const TRIES = 8;
const LONGEST_PAUSE_MS = 30;
const REVOKED = '.revoked';

/** Takes the lock at `path`, which becomes a folder, or fails as `busy` with a message that names `what`. */
export async function acquireLock(path: string, what: string): Promise<Lock> {
  for (let tries = 1; ; tries++) {
    const token = newOwnerToken();
    let rival: string | undefined;
    try {
      makeFolders(path);
      rival = findRival(path, token);
      if (rival === undefined) {
        mkdirSync(`${path}/${token}`);
        rival = findRival(path, token);
      }
      if (rival === undefined) return hold(path, token);
      withdraw(path, token);
    } catch (error) {
      withdraw(path, token);
      // A run that is leaving may remove the lock's folder between any two of these steps.
      if (errorCode(error) !== 'ENOENT' || tries >= TRIES) throw fileError('lock', what, error);
    }
    if (rival !== undefined && tries >= TRIES) throw busyError(what, rival);
    await new Promise((resolve) => setTimeout(resolve, Math.random() * LONGEST_PAUSE_MS));
  }
}

/** Clears dead claims away, and gives a live one other than `own`. */
function findRival(path: string, own: string): string | undefined {
  for (const name of readdirSync(path)) {
    if (name === own) continue;
    let claim = `${path}/${name}`;
    if (!name.endsWith(REVOKED)) {
      if (isLive(claim, name)) return name;
      // Renamed first, so that a holder that was only stalled loses all its files at once, and cannot publish some.
      renameSync(claim, claim + REVOKED);
      claim += REVOKED;
    }
    attempt(() => rmSync(claim, { recursive: true, force: true }));
  }
  return undefined;
}

function isLive(claim: string, token: string): boolean {
  const owner = parseOwnerToken(token);
  return (owner && isRunning(owner)) ?? Date.now() - statSync(claim).mtimeMs < LEASE_MS;
}

function hold(path: string, token: string): Lock {
  const folder = `${path}/${token}`;
  const renewal = setInterval(() => attempt(() => utimesSync(folder, new Date(), new Date())), RENEWAL_MS).unref();
  return {
    folder,
    release() {
      clearInterval(renewal);
      withdraw(path, token);
    },
  };
}

function withdraw(path: string, token: string): void {
  const claim = `${path}/${token}`;
  try {
    // A claim is most often empty, and Node has to load its recursive removal first.
    rmdirSync(claim);
  } catch {
    attempt(() => rmSync(claim, { recursive: true, force: true }));
  }
  attempt(() => rmdirSync(path));
}

function busyError(what: string, token: string): KvaggError {
  const owner = parseOwnerToken(token);
  const who = owner ? ` (process ${owner.pid} on ${owner.host})` : '';
  const isSeen = owner !== undefined && isRunning(owner) !== undefined;
  const expiry = isSeen ? '' : `; if it has died, its lock lapses within ${LEASE_MS / 60_000} minutes`;
  return new KvaggError('busy', `another run${who} holds ${printable(what)}${expiry}`);
}
