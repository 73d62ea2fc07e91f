import { NULL, TOTAL } from '../common/cell-kinds';
import { createSha256 } from '../common/node-sha256';
import { CellCursor } from '../common/records';
import type { SpillStore } from '../common/spill-store';
import { shardOfKey } from '../common/stable-hash';
import type { Batch } from '../kernel/batch';
import { Cells } from '../kernel/cells';
import { heap } from '../kernel/instance';
import { CACHED_KEYS } from '../kernel/layout';
import { Region } from '../kernel/region';
import { countDistinct } from './aggregators/counts';
import { Groups } from './groups';
import type { LongLists } from './long-lists';
import { PARTITIONS, Partitioner } from './partitioner';
import type { Plan } from './plan';
import { chunksOf } from './ranked-runs';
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
  /** Set to add each group to its total as well; it is the pivot's key, or -1. */
  totalsBy?: number;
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
  private readonly pivot: number;

  constructor(private readonly plan: Plan) {
    this.groups = new Groups(plan.keys.length, plan.seed, plan.records);
    this.results = plan.finishers.map(() => new Cells());
    this.pivot = plan.keyNamed(plan.query.pivot);
    const { aggregates, totals } = plan.query;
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
    this.groups.clear(this.plan.seed + level);
    for (const state of this.plan.states) state.clear();
  }

  /** Adds a batch that the plan's columns have prepared. */
  add({ rows }: Batch): void {
    const { keys, query } = this.plan;
    for (const grouping of query.totals ? [keys, this.groups.totalKeys(this.pivot, keys[this.pivot], rows)] : [keys]) {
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

  merge(saved: Uint8Array, { base, isTrusted, version, totalsBy }: MergeOptions): void {
    const { groups } = this;
    const input = this.reader.open(saved, version);
    const ids = groups.merge(input, base, isTrusted);
    const states = input.position;
    for (const state of this.grownStates()) state.merge(input, ids);
    expectIntact(input.done);
    if (totalsBy === undefined) return;
    input.position = states;
    const pivotValues = totalsBy < 0 ? undefined : groups.partOf(ids, totalsBy);
    const totals = groups.assign(groups.totalKeys(totalsBy, pivotValues, ids.length), ids.length);
    for (const state of this.grownStates()) state.merge(input, totals);
  }

  /** The saved form of some groups, valid until the next call. */
  save(ids: Int32Array): Buffer {
    this.groups.save(ids, this.writer);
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
    return this.partitioner.byHash(this.groups.table);
  }

  byShard(shards: number): [shard: number, ids: Int32Array][] {
    const places = this.allIds();
    if (shards === 1) return places.length > 0 ? [[0, places]] : [];
    const keys = this.groups.locate(places);
    const cursor = new CellCursor(heap);
    for (let id = 0; id < places.length; id++) {
      cursor.end = keys.start(id);
      places[id] = shardOfKey(cursor, this.groups.width, shards);
    }
    return this.partitioner.by(places, shards);
  }

  /** The key of a lone group, as short text that tells it from any other. Every piece keeps one. */
  describeKey(ids: Int32Array): string {
    const key = this.groups.locate(ids).bytes(0);
    return key.length > LONGEST_DESCRIBED_KEY ? `#${digestOf(key)}` : `=${key.toString('latin1')}`;
  }

  evict(spillStore: SpillStore): void {
    for (const state of this.plan.states) state.evict?.(spillStore);
  }

  /** The results, as the chunks of a run. */
  *finish(lists: LongLists): Iterable<Buffer> {
    const { groups, results } = this;
    const order = this.allIds();
    const ranks = groups.ranks.items;
    let ascends = true;
    for (let id = 1; id < order.length && ascends; id++) ascends = ranks[id - 1] <= ranks[id];
    if (!ascends) order.sort((a, b) => ranks[a] - ranks[b]);
    for (let from = 0; from < order.length; from += FINISHED_AT_ONCE) {
      const ids = order.subarray(from, from + FINISHED_AT_ONCE);
      for (const [i, finish] of this.plan.finishers.entries()) finish(ids, results[i].reset(ids.length), lists);
      yield* chunksOf([groups.locateOriginal(ids), ...results], ids, groups.ranks.address, (rows) =>
        groups.restoreKinds(ids, rows),
      );
    }
  }

  private grownStates(): State[] {
    for (const state of this.plan.states) state.grow(this.groups.size);
    return this.plan.states;
  }
}
