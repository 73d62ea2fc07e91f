import { NULL, TOTAL } from '../common/cell-kinds';
import { createSha256 } from '../common/node-sha256';
import { CellCursor } from '../common/records';
import type { SpillStore } from '../common/spill-store';
import { shardOfKey } from '../common/stable-hash';
import type { Batch } from '../kernel/batch';
import { Cells } from '../kernel/cells';
import { heap, kernel } from '../kernel/instance';
import { CACHED_KEYS } from '../kernel/layout';
import { compareHeap, Region } from '../kernel/region';
import { countDistinct } from './aggregators/counts';
import type { Contenders } from './contenders';
import { Groups } from './groups';
import type { LongLists } from './long-lists';
import { PARTITIONS, Partitioner } from './partitioner';
import type { Plan } from './plan';
import { chunksOf } from './ranked-runs';
import type { Sessions } from './sessions';
import type { Distinct } from './states/distinct';
import { expectIntact, StateReader, StateWriter } from './states/saved';
import type { State } from './states/state';

/** Groups are finished a few at a time, so that their text stays in the cache. */
const FINISHED_AT_ONCE = 2048;

const LONGEST_DESCRIBED_KEY = 1024;

const digestOf = (bytes: Uint8Array): string => createSha256().update(bytes).digest('hex');

export interface MergeOptions {
  /** Added to the saved ranks. */
  base: number;
  /** Whether this run wrote the bytes itself. */
  isTrusted: boolean;
  /** The version of saved state that the bytes are in, if not the latest. */
  version?: number;
  /** Set to add each group to its totals as well. */
  addsTotals?: boolean;
}

/** The groups in memory, with their states. It can be saved in parts, merged into and finished. */
export class Aggregation {
  readonly groups: Groups;
  readonly reader = new StateReader();
  /** Whether the job does nothing but count distinct values in all the input. */
  readonly dividesByValue: boolean;
  private readonly writer = new StateWriter();
  private readonly partitioner = new Partitioner();
  private readonly order = new Region();
  private readonly emptyPart = new Cells();
  private readonly results: Cells[];
  /** For each total that a row counts towards, which keys it keeps. */
  private readonly totals: boolean[][];
  private readonly ownerHashes = new Region();
  private seed = 0;

  constructor(private readonly plan: Plan) {
    this.groups = new Groups(plan.keys.length, plan.seed, plan.records);
    this.results = plan.finishers.map(() => new Cells());
    const { aggregates, totals, subtotals, pivot } = plan.query;
    const pivotKey = plan.keyNamed(pivot);
    const levels = [...plan.keys.keys()].filter((key) => key !== pivotKey);
    const firstRolledUp = subtotals ? levels.reverse() : totals ? [0] : [];
    this.totals = firstRolledUp.map((first) => plan.keys.map((_, key) => key < first || key === pivotKey));
    this.dividesByValue =
      plan.keys.length === 0 &&
      !totals &&
      aggregates.length > 0 &&
      aggregates.every(({ flag }) => flag === countDistinct.flag);
  }

  get bytes(): number {
    return this.plan.states.reduce((bytes, state) => bytes + state.bytes, this.groups.bytes);
  }

  /** The part of `bytes` that grows with every row. */
  get logBytes(): number {
    return this.plan.states.reduce((bytes, state) => bytes + (state.isLog ? state.bytes : 0), 0);
  }

  /** The keys in all tables: groups, and their distinct values. */
  get keyCount(): number {
    return this.plan.states.reduce((count, { sets }) => count + (sets?.table.size ?? 0), this.groups.size);
  }

  /** Hashes of those keys, which are the same when they come again after a `clear`. Each list is valid until the next. */
  *keyHashes(): Iterable<Int32Array> {
    const groupHashes = this.groups.table.hashes.view();
    yield groupHashes;
    for (const { sets } of this.plan.states) if (sets) yield* sets.hashes(groupHashes);
  }

  /** Empties everything. Keys fall into other partitions at each level. */
  clear(level: number): void {
    this.seed = this.plan.seed + level;
    this.groups.clear(this.seed);
    for (const state of this.plan.states) state.clear();
  }

  /** Adds a batch that the plan's columns have prepared. */
  add({ rows }: Batch): void {
    const { keys } = this.plan;
    for (const grouping of [keys, ...this.totals.map((kept) => this.groups.totalKeys(keys, kept, rows))]) {
      if (this.groups.size > CACHED_KEYS) this.addInSlices(grouping, rows);
      else {
        const ids = this.groups.assign(grouping, rows);
        for (const state of this.grownStates()) state.add(ids);
      }
    }
  }

  /** In a large table, a batch's first records have left the cache by the time that its last keys are found. */
  private addInSlices(keys: readonly Cells[], rows: number): void {
    const adders = this.plan.states.flatMap((state) => state.sliceAdder?.(rows) ?? []);
    const ids = this.groups.assign(keys, rows, (ids, from, to) => {
      for (let i = 0; i < adders.length; i++) adders[i](ids, from, to);
    });
    for (const state of this.grownStates()) if (!state.sliceAdder) state.add(ids);
  }

  /** Makes the global group or the total, so that input without rows still has a result. */
  addEmptyGroup(isTotal: boolean): void {
    const part = this.emptyPart.reserve(1);
    part.fill(1, isTotal ? TOTAL : NULL);
    this.groups.assign(
      this.plan.keys.map(() => part),
      1,
    );
    this.grownStates();
  }

  merge(saved: Uint8Array, { base, isTrusted, version, addsTotals }: MergeOptions): void {
    const { groups } = this;
    const input = this.reader.open(saved, version);
    const ids = groups.merge(input, base, isTrusted);
    const states = input.position;
    for (const state of this.grownStates()) state.merge(input, ids);
    expectIntact(input.done);
    if (!addsTotals) return;
    const merged = this.order.words(ids.length);
    merged.set(ids);
    for (const kept of this.totals) {
      input.position = states;
      const totals = groups.assign(groups.totalKeys(groups.partsOf(merged, true), kept, merged.length), merged.length);
      for (const state of this.grownStates()) state.merge(input, totals);
    }
  }

  /** The saved form of some groups, valid until the next call. */
  save(ids: Int32Array, keys?: readonly Cells[]): Buffer {
    this.groups.save(ids, this.writer, keys);
    for (const state of this.plan.states) state.save(ids, this.writer);
    return this.writer.finish();
  }

  /** Saves the only group of a job that `dividesByValue` once for each share of its values. */
  *saveByValue(ids: Int32Array): Iterable<[share: number, saved: Buffer]> {
    const states = this.plan.states as Distinct[];
    const shares = states.map((state) => new Map(state.byHash()));
    for (let share = 0; share < PARTITIONS; share++) {
      // The first is always saved, or a group without values would be lost.
      if (share > 0 && !shares.some((items) => items.has(share))) continue;
      this.groups.save(ids, this.writer);
      for (const [i, state] of states.entries())
        state.saveSome(shares[i].get(share) ?? ids.subarray(0, 0), this.writer);
      yield [share, this.writer.finish()];
    }
  }

  allIds(): Int32Array {
    const ids = this.order.words(this.groups.size);
    for (let id = 0; id < ids.length; id++) ids[id] = id;
    return ids;
  }

  byPartition(): [partition: number, ids: Int32Array][] {
    const { sessions } = this.plan;
    if (!sessions) return this.partitioner.byHash(this.groups.table);
    const { size } = this.groups;
    const hashes = this.ownerHashes.words(size);
    kernel.hashCells(sessions.ownersOf(this.groups, this.allIds()).address, size, this.seed, hashes.byteOffset);
    return this.partitioner.byHash({ hashes: { address: hashes.byteOffset }, size });
  }

  byShard(shards: number): [shard: number, ids: Int32Array][] {
    const places = this.allIds();
    if (shards === 1) return places.length > 0 ? [[0, places]] : [];
    const { sessions } = this.plan;
    const keys = sessions?.ownersOf(this.groups, places) ?? this.groups.locate(places);
    const cursor = new CellCursor(heap);
    for (let id = 0; id < places.length; id++) {
      cursor.end = keys.start(id);
      places[id] = shardOfKey(cursor, this.groups.width - Number(!!sessions), shards);
    }
    return this.partitioner.by(places, shards);
  }

  /** If these groups cannot be divided, their key as short text that tells it from any other. Every piece keeps one. */
  soleKeyOf(ids: Int32Array): string | undefined {
    const { sessions } = this.plan;
    if (!sessions && ids.length !== 1) return undefined;
    const keys = sessions?.ownersOf(this.groups, ids) ?? this.groups.locate(ids);
    for (let i = 1; i < ids.length; i++)
      if (compareHeap(keys.start(0), keys.end(0), keys.start(i), keys.end(i)) !== 0) return undefined;
    const key = keys.bytes(0);
    return key.length > LONGEST_DESCRIBED_KEY ? `#${digestOf(key)}` : `=${key.toString('latin1')}`;
  }

  evict(spillStore: SpillStore): void {
    if (!this.plan.sessions) for (const state of this.plan.states) state.evict?.(spillStore);
  }

  /** The results, as the chunks of a run. */
  *finish(lists: LongLists, contenders?: Contenders): Iterable<Buffer> {
    const { groups, results } = this;
    if (this.plan.sessions) this.mergeSessions(this.plan.sessions);
    const order = this.idsByRank();
    for (let from = 0; from < order.length; from += FINISHED_AT_ONCE) {
      const all = order.subarray(from, from + FINISHED_AT_ONCE);
      const ids = contenders?.among(groups, all, lists) ?? all;
      if (ids.length === 0) continue;
      for (const [i, finish] of this.plan.finishers.entries()) finish(ids, results[i].reset(ids.length), lists);
      yield* chunksOf([groups.locateOriginal(ids), ...results], ids, groups.ranks.address, (rows) =>
        groups.restoreKinds(ids, rows),
      );
    }
  }

  private idsByRank(): Int32Array {
    const order = this.allIds();
    const ranks = this.groups.ranks.items;
    let ascends = true;
    for (let id = 1; id < order.length && ascends; id++) ascends = ranks[id - 1] <= ranks[id];
    return ascends ? order : order.sort((a, b) => ranks[a] - ranks[b]);
  }

  /** Saves every bucket under its session's key, in input order, and merges them into an empty table. */
  private mergeSessions(sessions: Sessions): void {
    const ids = this.idsByRank();
    const saved = this.save(ids, sessions.keysOf(this.groups, ids));
    this.clear(0);
    this.merge(saved, { base: 0, isTrusted: true });
  }

  private grownStates(): State[] {
    for (const state of this.plan.states) state.grow(this.groups.size);
    return this.plan.states;
  }
}
