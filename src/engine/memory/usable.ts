import { existsSync, readFileSync } from 'node:fs';
import { totalmem } from 'node:os';
import { posix } from 'node:path';

/** Past `memory.high` a process is not killed, but slowed almost to a halt. */
const LIMIT_FILES = { cgroup2: ['memory.max', 'memory.high'], cgroup: ['memory.limit_in_bytes'] };
type Hierarchy = keyof typeof LIMIT_FILES;

/** A file that is missing or may not be read sets no limit. Asking first spares most starts the making of an error. */
function linesOf(path: string): string[] {
  try {
    return existsSync(path) ? readFileSync(path, 'utf8').split('\n') : [];
  } catch {
    return [];
  }
}

const listsMemory = (list = ''): boolean => list.split(',').includes('memory');
const unescaped = (path: string): string =>
  path.replace(/\\([0-7]{3})/g, (_, octal) => String.fromCharCode(Number.parseInt(octal, 8)));

/** The process's cgroup in each hierarchy that can limit memory. */
function ownCgroups(root: string): Map<string, string> {
  const cgroups = new Map<Hierarchy, string>();
  for (const line of linesOf(`${root}/proc/self/cgroup`)) {
    const [id, controllers, ...path] = line.split(':');
    if (id === '0') cgroups.set('cgroup2', path.join(':'));
    else if (listsMemory(controllers)) cgroups.set('cgroup', path.join(':'));
  }
  return cgroups;
}

/** The least limit of the process's cgroup and of all that it can see above it. `root` is put before every path. */
export function cgroupLimit(root = ''): number {
  const cgroups = ownCgroups(root);
  const limits: number[] = [];
  for (const line of linesOf(`${root}/proc/self/mountinfo`)) {
    const [mount, system = ''] = line.split(' - ');
    const [type, , options] = system.split(' ');
    const own = cgroups.get(type);
    if (own === undefined || (type === 'cgroup' && !listsMemory(options))) continue;
    // A container mounts only its own part of the hierarchy.
    const [top, mountPoint] = mount.split(' ').slice(3, 5).map(unescaped);
    const steps = posix.relative(top, own).split('/').filter(Boolean);
    if (steps[0] === '..' || own.startsWith('/../')) continue;
    for (let depth = 0; depth <= steps.length; depth++) {
      const folder = posix.join(root + mountPoint, ...steps.slice(0, depth));
      for (const name of LIMIT_FILES[type as Hierarchy]) limits.push(Number(linesOf(`${folder}/${name}`)[0]));
      // Version 1 also tells the least limit of the cgroups that the mount hides.
      if (type === 'cgroup' && depth === steps.length) {
        const inherited = linesOf(`${folder}/memory.stat`).find((stat) =>
          stat.startsWith('hierarchical_memory_limit '),
        );
        limits.push(Number(inherited?.split(' ')[1]));
      }
    }
  }
  return Math.min(...limits.filter((limit) => limit > 0));
}

/** How much memory the process may use: the machine's, or less where a cgroup says so. */
export const usableMemory = (): number => Math.min(totalmem(), process.constrainedMemory() || Infinity, cgroupLimit());
