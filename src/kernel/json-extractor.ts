import { foldName, positionOf } from '../common/names';
import type { Cells } from './cells';
import { connectHost, heap, heapWords, kernel } from './instance';
import {
  CELL_WORDS,
  KEY_CACHE_ENTRIES,
  KEY_CACHE_ENTRY_BYTES,
  LOOSE_PRIORITY,
  NODE_HAS_CHILDREN,
  NODE_HEAD_WORDS,
  TARGET_BELOW,
} from './layout';
import { Arena, Region } from './region';

/** A column on its way down a record: the part of its path still to match, and how well it has matched so far. */
interface Search {
  column: number;
  rest: string;
  priority: number;
  mayBeLoose: boolean;
  /** Gathers the columns that a key would have fed, had they been loose. */
  nearMisses: Set<number>;
}

interface PathNode {
  searches: Search[];
  children: Map<string | number, number>;
  /** The searches that a key or an index could continue, by its folded form. Trying them all would be quadratic. */
  candidates?: Map<string, Search[]>;
}

/** Each step down costs one, so that a literal name wins over a path. */
const TOP_PRIORITY = 255;

const nodes = new Map<number, PathNode>();
const nodeMemory = new Arena();
const keyCache = new Region();

/** The places where a path could end a key: before each dot or bracket, and at its end. */
export function keyEnds(path: string): number[] {
  return [...[...path.matchAll(/[.[]/g)].map((mark) => mark.index), path.length];
}

export const pathAfter = (path: string, end: number): string => path.slice(path[end] === '.' ? end + 1 : end);

function createNode(searches: Search[], parent: number): number {
  const address = nodeMemory.take((NODE_HEAD_WORDS + searches.length * 2) * 4);
  const flags = searches.some(({ rest }) => rest !== '') ? NODE_HAS_CHILDREN : 0;
  const targets = searches.flatMap(({ column, rest, priority }) => [column, rest === '' ? priority : TARGET_BELOW]);
  heapWords.set([flags, searches.length, parent, ...targets], address >> 2);
  nodes.set(address, { searches, children: new Map() });
  return address;
}

function lowered(priority: number): number {
  return priority === LOOSE_PRIORITY ? priority : Math.max(priority - 1, LOOSE_PRIORITY + 1);
}

function byFirstStep(searches: readonly Search[]): Map<string, Search[]> {
  const index = new Map<string, Search[]>();
  for (const search of searches) {
    const { rest } = search;
    const steps = new Set(rest === '' ? [] : keyEnds(rest).map((end) => foldName(rest.slice(0, end))));
    if (rest[0] === '[') steps.add(rest.slice(0, rest.indexOf(']') + 1));
    if (positionOf(rest) >= 0) steps.add(`[${positionOf(rest)}]`);
    for (const step of steps) if (!index.get(step)?.push(search)) index.set(step, [search]);
  }
  return index;
}

function childOf(parent: number, step: string | number, follow: (search: Search) => Search[]): number {
  const node = nodes.get(parent) as PathNode;
  const { children } = node;
  const known = children.get(step);
  if (known) return known;
  node.candidates ??= byFirstStep(node.searches);
  const followed = (node.candidates.get(typeof step === 'number' ? `[${step}]` : foldName(step)) ?? []).flatMap(follow);
  if (followed.length === 0) return 0;
  children.set(step, createNode(followed, parent));
  return children.get(step) as number;
}

function childNamed(parent: number, start: number, end: number): number {
  const key = JSON.parse(heap.toString('utf8', start - 1, end + 1)) as string;
  return childOf(parent, key, (search) =>
    keyEnds(search.rest).flatMap((keyEnd) => {
      if (keyEnd === 0 && search.rest[0] === '[') return [];
      const wanted = search.rest.slice(0, keyEnd);
      const rest = pathAfter(search.rest, keyEnd);
      if (wanted === key) return [{ ...search, rest, priority: lowered(search.priority) }];
      if (foldName(wanted) === '' || foldName(wanted) !== foldName(key)) return [];
      if (search.mayBeLoose) return [{ ...search, rest, priority: LOOSE_PRIORITY }];
      search.nearMisses.add(search.column);
      return [];
    }),
  );
}

const childAt = (parent: number, index: number): number =>
  childOf(parent, index, (search) => {
    const step = `[${index}]`;
    if (!search.rest.startsWith(step) && positionOf(search.rest) !== index) return [];
    const rest = search.rest.startsWith(step) ? pathAfter(search.rest, step.length) : '';
    return [{ ...search, rest, priority: lowered(search.priority) }];
  });

/** Points the kernel's JSON scan at a set of paths. The empty path is the scanned value itself. */
export class JsonExtractor {
  /** The targets for which some key so far has differed from a name only in its spelling. */
  readonly nearMisses = new Set<number>();
  private readonly roots = new Map<string, number>();
  private readonly table = new Region();

  constructor(private readonly targets: readonly { path: string; cells: Cells }[]) {}

  /** The node to scan from, given which paths may match loosely. */
  root(mayBeLoose: readonly boolean[]): number {
    const known = this.roots.get(String(mayBeLoose));
    if (known) return known;
    const root = createNode(
      this.targets.map(({ path }, column) => ({
        column,
        rest: path,
        priority: TOP_PRIORITY,
        mayBeLoose: mayBeLoose[column],
        nearMisses: this.nearMisses,
      })),
      0,
    );
    this.roots.set(String(mayBeLoose), root);
    return root;
  }

  /** Call before scanning, and again whenever the columns may have moved. */
  activate(): void {
    const table = this.table.words(this.targets.length * CELL_WORDS);
    for (const [i, { cells }] of this.targets.entries()) table[i * CELL_WORDS] = cells.address;
    if (!keyCache.address) {
      keyCache.words((KEY_CACHE_ENTRIES * KEY_CACHE_ENTRY_BYTES) / 4).fill(0);
      connectHost({ childNamed, childAt });
    }
    kernel.setJsonFields(table.byteOffset, this.targets.length, keyCache.address);
    kernel.forgetGuesses();
  }
}
