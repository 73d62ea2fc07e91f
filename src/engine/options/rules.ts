// What the library accepts as a property. A caller in plain JavaScript has no compiler, so each type is checked too.

export interface Rule<T> {
  /** In TypeScript, for the library's declarations. */
  type: string;
  /** In words, for the error. */
  needs: string;
  accepts(value: unknown): boolean;
  /** Formats an accepted value as the engine has it. */
  convert(value: unknown): T;
}

export const rule = <T>(type: string, needs: string, accepts: (value: unknown) => boolean): Rule<T> => ({
  type,
  needs,
  accepts,
  convert: (value) => value as T,
});

export const isObject = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

export const textThat = (needs: string, holds: (text: string) => boolean): Rule<string> =>
  rule('string', needs, (value) => typeof value === 'string' && holds(value));

export const text = textThat('a string', () => true);
export const name = textThat('a string that is not empty', (value) => value !== '');
export const boolean = rule<boolean>('boolean', 'true or false', (value) => typeof value === 'boolean');
export const number = rule<number>('number', 'a number', Number.isFinite);

export const whole = (least: number, most = Number.MAX_SAFE_INTEGER): Rule<number> =>
  rule(
    'number',
    `a whole number ${most === Number.MAX_SAFE_INTEGER ? `of at least ${least}` : `from ${least} to ${most}`}`,
    (value) => Number.isInteger(value) && Number(value) >= least && Number(value) <= most,
  );

export const oneOf = <const T extends string>(choices: readonly T[]): Rule<T> =>
  rule(choices.map((choice) => `'${choice}'`).join(' | '), `one of ${choices.join(', ')}`, (value) =>
    choices.includes(value as T),
  );

export const converted = <A, B>(from: Rule<A>, convert: (value: A) => B): Rule<B> => ({
  ...from,
  convert: (value) => convert(from.convert(value)),
});

export const optional = <T>(inner: Rule<T>): Rule<T | undefined> => ({
  ...inner,
  accepts: (value) => value === undefined || inner.accepts(value),
  convert: (value) => (value === undefined ? undefined : inner.convert(value)),
});

export const either = <A, B>(a: Rule<A>, b: Rule<B>): Rule<A | B> => ({
  type: `${a.type} | ${b.type}`,
  needs: `${a.needs} or ${b.needs}`,
  accepts: (value) => a.accepts(value) || b.accepts(value),
  convert: (value) => (a.accepts(value) ? a : b).convert(value),
});

export const listOf = <T>(item: Rule<T>): Rule<T[]> => ({
  type: `readonly ${item.type.includes(' | ') ? `(${item.type})` : item.type}[]`,
  needs: `a list, each item ${item.needs}`,
  accepts: (value) => Array.isArray(value) && value.every(item.accepts),
  convert: (value) => (value as unknown[]).map(item.convert),
});

/** A member of an object type, as TypeScript declares it. */
export const declaration = (key: string, { type, accepts }: Rule<unknown>): string =>
  `${key}${accepts(undefined) ? '?' : ''}: ${type}`;

/** An object with these members and no others. */
export function shaped<T extends object>(members: { [K in keyof T]: Rule<T[K]> }): Rule<T> {
  const rules: Record<string, Rule<unknown>> = members;
  const keys = Object.keys(rules);
  return {
    type: `{ ${keys.map((key) => declaration(key, rules[key])).join('; ')} }`,
    needs: `{ ${keys.join(', ')} }`,
    accepts: (value) =>
      isObject(value) &&
      Object.keys({ ...rules, ...value }).every((key) => Object.hasOwn(rules, key) && rules[key].accepts(value[key])),
    convert: (value) =>
      Object.fromEntries(keys.map((key) => [key, rules[key].convert(Reflect.get(value as T, key))])) as T,
  };
}
