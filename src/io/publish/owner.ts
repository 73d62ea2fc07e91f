import { readFileSync, readlinkSync } from 'node:fs';
import { hostname } from 'node:os';
import { errorCode } from '../../common/errors';

/** A process, told apart from any other that has had or will have its id. Without /proc, some parts are empty. */
export interface Owner {
  host: string;
  machine: string;
  boot: string;
  /** Its process-id namespace: containers on one machine do not see each other's ids. */
  namespace: string;
  pid: number;
  startTime: string;
}

const TOKEN = /^([\w.-]*)\+(\w*)\+(\w*)\+(\d*)\+([1-9]\d*)\+(\d*)\+\w+$/;
const ID_CHARACTERS = 12;
// Among the fields of /proc/PID/stat that follow the command's name.
const STATE_FIELD = 0;
const START_TIME_FIELD = 19;

function orEmpty(read: () => string): string {
  try {
    return read();
  } catch {
    return '';
  }
}

const readId = (path: string): string =>
  orEmpty(() => readFileSync(path, 'latin1'))
    .replace(/\W/g, '')
    .slice(0, ID_CHARACTERS);

function statusOf(pid: number | 'self'): string[] | undefined {
  const text = orEmpty(() => readFileSync(`/proc/${pid}/stat`, 'latin1'));
  return text ? text.slice(text.lastIndexOf(')') + 2).split(' ') : undefined;
}

let self: Owner | undefined;

function thisProcess(): Owner {
  self ??= {
    host: hostname()
      .replace(/[^\w.-]/g, '_')
      .slice(0, 64),
    machine: readId('/etc/machine-id'),
    boot: readId('/proc/sys/kernel/random/boot_id'),
    namespace: orEmpty(() => readlinkSync('/proc/self/ns/pid')).replace(/\D/g, ''),
    pid: process.pid,
    startTime: statusOf('self')?.[START_TIME_FIELD] ?? '',
  };
  return self;
}

/** A file name that is never used twice and says who made it. Unlike a file's content, it appears all at once. */
export function newOwnerToken(owner = thisProcess()): string {
  const { host, machine, boot, namespace, pid, startTime } = owner;
  return [host, machine, boot, namespace, pid, startTime, Math.random().toString(36).slice(2)].join('+');
}

export function parseOwnerToken(token: string): Owner | undefined {
  const match = TOKEN.exec(token);
  if (!match) return undefined;
  const [, host, machine, boot, namespace, pid, startTime] = match;
  return { host, machine, boot, namespace, pid: Number(pid), startTime };
}

/** Gives undefined for a process on another host or in another container, which cannot be seen from here. */
export function isRunning(owner: Owner): boolean | undefined {
  const self = thisProcess();
  const isSameHost = owner.host === self.host && owner.machine === self.machine;
  if (owner.boot !== self.boot) return isSameHost && owner.boot && self.boot ? false : undefined;
  if (owner.namespace !== self.namespace || (!self.boot && !isSameHost)) return undefined;
  const status = statusOf(owner.pid);
  if (status) return status[START_TIME_FIELD] === owner.startTime && !'ZX'.includes(status[STATE_FIELD]);
  try {
    return process.kill(owner.pid, 0);
  } catch (error) {
    return errorCode(error) === 'EPERM';
  }
}
