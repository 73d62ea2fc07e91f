import { dataError } from '../../common/errors';
import type { Cells } from '../../kernel/cells';
import { Region } from '../../kernel/region';
import type { Members } from '../members';
import { DamagedState, expectIntact, type StateReader, type StateWriter } from '../states/saved';
import type { State } from '../states/state';
import type { CellRules } from '../values/rules';
import { Profile } from './profile';
import type { Summary } from './summary';
import { Tally } from './tally';
import { ValueReader } from './value-reader';

/** Records whose keys are data, such as ids, would make columns without end. */
const MAX_COLUMNS = 20_000;
const GROUP_BYTES = 300;
/** Each has a table of its own, so that a column of many values does not empty that of the others. */
const MAX_TALLIES = 24;

interface Group {
  records: number;
  /** The id of each column's profile, in the order first seen. */
  ids: Map<string, number>;
  /** Those of the named columns, once the group has had a record. */
  namedIds?: number[];
}

/** The state of `--describe`: a profile of each column in each group. Columns go by name, so any two states merge. */
export class Descriptions implements State {
  private groups: Group[] = [];
  private profiles: Profile[] = [];
  private profileBytes = 0;
  /** The named columns share these. The owners of their values are profiles. */
  private readonly tallies: Tally[];
  private readonly memberTally: Tally;
  private readonly owners = new Region();
  private readonly reader: ValueReader;

  /** A named column takes the place of any member of that name. */
  constructor(
    private readonly named: ReadonlyMap<string, Cells>,
    private readonly members: Members | undefined,
    rules: CellRules,
    seed: number,
  ) {
    this.tallies = Array.from({ length: Math.min(named.size, MAX_TALLIES) }, () => new Tally(seed));
    this.memberTally = new Tally(seed);
    this.reader = new ValueReader(rules, seed);
  }

  get bytes(): number {
    const held = this.profileBytes + this.groups.length * GROUP_BYTES + this.memberTally.bytes;
    return this.tallies.reduce((bytes, tally) => bytes + tally.bytes, held);
  }

  grow(groups: number): void {
    while (this.groups.length < groups) this.groups.push({ records: 0, ids: new Map() });
  }

  clear(): void {
    this.groups = [];
    this.profiles = [];
    this.profileBytes = 0;
    for (const tally of [...this.tallies, this.memberTally]) tally.clear();
  }

  add(ids: Int32Array): void {
    const { groups, members } = this;
    members?.read(ids.length, this.named);
    const owners = this.owners.words(members?.names.length ?? 0);
    for (let row = 0, member = 0; row < ids.length; row++) {
      const group = groups[ids[row]];
      for (; members && member < members.ends[row]; member++) owners[member] = this.idOf(group, members.names[member]);
      group.records++;
      group.namedIds ??= Array.from(this.named.keys(), (name) => this.idOf(group, name));
    }
    if (members) this.memberTally.add(owners, this.profiles.length, members.values);
    if (this.memberTally.isFull) this.drainTally(this.memberTally);
    const profiles = this.owners.words(ids.length);
    for (const [i, cells] of [...this.named.values()].entries()) {
      const tally = this.tallies[i % MAX_TALLIES];
      if (groups.length === 1) profiles.fill(groups[0].namedIds?.[i] ?? 0);
      else for (let row = 0; row < ids.length; row++) profiles[row] = (groups[ids[row]].namedIds as number[])[i];
      tally.add(profiles, this.profiles.length, cells);
      if (tally.isFull) this.drainTally(tally);
    }
  }

  save(groups: Int32Array, out: StateWriter): void {
    this.drain();
    for (const id of groups) {
      const { records, ids } = this.groups[id];
      out.json([records, [...ids.keys()]]);
      for (const profile of ids.values()) this.profiles[profile].save(out);
    }
  }

  merge(input: StateReader, ids: Int32Array): void {
    this.drain();
    try {
      for (const id of ids) this.mergeGroup(input, this.groups[id]);
    } catch (error) {
      // JSON of another shape fails as it is taken apart.
      const isShape = error instanceof TypeError || error instanceof SyntaxError || error instanceof RangeError;
      throw isShape ? new DamagedState('the saved state is damaged') : error;
    }
  }

  summariesOf(id: number): Summary[] {
    this.drain();
    const group = this.groups[id];
    if (group.records === 0) for (const name of this.named.keys()) this.idOf(group, name);
    return Array.from(group.ids, ([name, profile]) => this.profiles[profile].summarise(name, group.records));
  }

  private mergeGroup(input: StateReader, group: Group): void {
    const [records, names] = input.json() as [number, string[]];
    expectIntact(Number.isSafeInteger(records) && records >= 0 && names.every((name) => typeof name === 'string'));
    group.records += records;
    for (const name of names) {
      const profile = this.profiles[this.idOf(group, name)];
      this.profileBytes -= profile.bytes;
      profile.merge(input);
      this.profileBytes += profile.bytes;
    }
  }

  private idOf({ ids }: Group, name: string): number {
    const known = ids.get(name);
    if (known !== undefined) return known;
    if (ids.size === MAX_COLUMNS)
      throw dataError(`the records have over ${MAX_COLUMNS} different fields, which is more than --describe lists`);
    const profile = new Profile();
    this.profileBytes += profile.bytes;
    ids.set(name, this.profiles.length);
    return this.profiles.push(profile) - 1;
  }

  private drain(): void {
    for (const tally of [this.memberTally, ...this.tallies]) this.drainTally(tally);
  }

  private drainTally(tally: Tally): void {
    tally.drain(this.reader, (owner, row, weight, isRare) => {
      const profile = this.profiles[owner];
      const before = profile.bytes;
      this.reader.addTo(profile, row, weight, isRare);
      this.profileBytes += profile.bytes - before;
    });
  }
}
