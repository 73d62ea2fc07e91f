import { DESCRIBE, describes } from '../../ops/describe/summary';
import { isExpression } from '../../ops/expression/analyse';
import { conditionsOf, type Query, wholeNameOf } from '../../ops/query';
import type { Job } from '../job';
import { fingerprintMapper } from '../mapper/fingerprint';
import { isModulePath } from '../mapper/path';
import { type Field, isSet, valueAt } from '../options/settings';
import { OPTIONS } from '../options/table';
import { SEMANTICS } from './header';

/** The query as it is saved. A module is known by its content, since its path differs from host to host. */
export function savedQuery(query: Query): Query {
  return query.map !== undefined && isModulePath(query.map) ? { ...query, map: fingerprintMapper(query.map) } : query;
}

/** A name or a path gives its cell as it is. */
const isPath = (text: string): boolean =>
  /^[\p{L}\p{N}_$]+(?:\.[\p{L}\p{N}_$]+|\[\d+\])*$/u.test(text) && !text.endsWith('.length');

/** Whether the query filters or computes with an expression. A mapper is not one. */
export function hasExpression(query: Query): boolean {
  const { lets, value } = query;
  return conditionsOf(query).length + lets.length > 0 || (value !== undefined && !isPath(value) && isExpression(value));
}

type Setting = [name: string, value: unknown];

/** The members that are set, in an order that does not depend on that of the flags. */
const sorted = (settings: object): Setting[] =>
  Object.entries(settings)
    .filter(([, value]) => value !== undefined)
    .sort();

/** A field that no option sets comes from the state of a later version, and may well matter. */
const isInQuery = (field: Field): boolean =>
  OPTIONS.every((option) => option.field !== field || option.identity === 'query');

/** Text that is the same for two saved queries exactly when their groups mean the same. Totals are not part of it. */
export function identityOf(query: Query): string {
  // A pivot counts only through its column, which is among the keys. States with one age merge, whenever each was made.
  const {
    keys,
    aggregates,
    value,
    map,
    lets,
    where,
    explode,
    timeZone,
    pairs,
    pivot: _,
    now: _now,
    joins,
    ...others
  } = query;
  // Without an aggregator, --key collects lines and --by collects rows.
  const collectsLines = pairs && aggregates.length === 0 && value === undefined;
  return JSON.stringify([
    keys.map(({ column, bucket, ...rest }) => [column, bucket, ...sorted(rest)]),
    // A description goes by the names that it meets, so those of any two inputs merge.
    describes(query)
      ? DESCRIBE
      : aggregates.map(({ flag, columns, parameter, name, takesNulls: _, ...rest }) => [
          flag,
          columns,
          parameter,
          name,
          ...sorted(rest),
        ]),
    value,
    map,
    lets.map(({ name, expression, ...rest }) => [name, expression, ...sorted(rest)]),
    where,
    explode,
    timeZone,
    collectsLines,
    // A table may lie elsewhere on another host, or have grown since.
    ...(joins ?? []).map(({ stem, on }) => [stem, on.map(({ record, table }) => [wholeNameOf(record), table])]),
    ...sorted(others).filter(([name]) => {
      const field = `query.${name}` as Field;
      return isInQuery(field) && isSet({ query }, field);
    }),
  ]);
}

/** All but the input itself that decides what reading gives. One run may use what another read only if theirs agree. */
export function readingIdentity(job: Job, query = savedQuery(job.query)): unknown[] {
  const settings = OPTIONS.filter(({ identity, field }) => identity === 'reading' && isSet(job, field)).map(
    // State holds the rejected rows, wherever they are to be written.
    ({ field }) => [field, field === 'badRows.rejects' || valueAt(job, field)],
  );
  return [
    SEMANTICS,
    identityOf(query),
    query.aggregates.map(({ takesNulls }) => takesNulls),
    query.totals && [query.pivot],
    job.watchedSets?.sets,
    query.joins,
    settings,
  ];
}
