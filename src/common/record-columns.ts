/** The columns that say where a record stands. Every input has them, unless its own go by these names. */
export const RECORD_COLUMNS: readonly string[] = ['file', 'line', 'FNR', 'NR'];

/** What such a name stood for in some record. */
export type ColumnOrigin = 'own' | 'built-in';
export type ColumnOrigins = Map<string, Set<ColumnOrigin>>;

export function addOrigin(origins: ColumnOrigins, name: string, origin: ColumnOrigin): void {
  origins.set(name, (origins.get(name) ?? new Set()).add(origin));
}

export function addOrigins(origins: ColumnOrigins, more: ColumnOrigins): void {
  for (const [name, seen] of more) for (const origin of seen) addOrigin(origins, name, origin);
}
