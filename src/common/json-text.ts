// Works on JSON as text, since parsing it would round long numbers.

const STRING_OR_NON_FINITE = /"[^"\\]*(?:\\.[^"\\]*)*"|NaN|-?Infinity/g;

/** Makes strings of the NaN and Infinity that Python writes, so that JSON.parse takes the text. */
export function quoteNonFinite(json: string): string {
  if (!/NaN|Infinity/.test(json)) return json;
  return json.replace(STRING_OR_NON_FINITE, (token) => (token[0] === '"' ? token : `"${token}"`));
}

/** Gives the index past the string that opens at `start`. A regular expression would run out of stack on a long one. */
export function stringEnd(json: string, start: number): number {
  let at = start + 1;
  while (at < json.length && json[at] !== '"') at += json[at] === '\\' ? 2 : 1;
  return at + 1;
}

function scalarEnd(json: string, start: number): number {
  let at = start + 1;
  while (at < json.length && json[at] !== ',' && json[at] !== '}' && json[at] !== ']') at++;
  return at;
}

/** Names and values take turns in `items`. Of two members with one name the last counts, as it does for a path. */
function sortedObject(items: readonly string[]): string {
  const names: number[] = [];
  for (let i = 0; i < items.length; i += 2) names.push(i);
  names.sort((a, b) => (items[a] === items[b] ? a - b : items[a] < items[b] ? -1 : 1));
  let members = '';
  for (let i = 0; i < names.length; i++) {
    const name = items[names[i]];
    if (i + 1 === names.length || name !== items[names[i + 1]])
      members += `${members && ','}${name}:${items[names[i] + 1]}`;
  }
  return `{${members}}`;
}

function withFewestEscapes(token: string): string {
  try {
    return token.includes('\\') ? JSON.stringify(JSON.parse(token)) : token;
  } catch {
    // Saved state from elsewhere may call anything JSON.
    return token;
  }
}

/**
 * The one form of all compact JSON texts with the same value: members in order, and no escape that is not needed.
 * Numbers stay as they are written, as in a plain key. Shards and saved sketches depend on it, so it may never change.
 */
export function canonicalJson(json: string): string {
  const outer: string[][] = [];
  let items: string[] = [];
  for (let at = 0; at < json.length; ) {
    const start = at;
    const char = json[at++];
    if (char === '{' || char === '[') {
      outer.push(items);
      items = [];
    } else if (char === '}' || char === ']') {
      const value = char === '}' ? sortedObject(items) : `[${items.join(',')}]`;
      items = outer.pop() ?? [];
      items.push(value);
    } else if (char === '"') {
      at = stringEnd(json, start);
      items.push(withFewestEscapes(json.slice(start, at)));
    } else if (char !== ',' && char !== ':') {
      at = scalarEnd(json, start);
      items.push(json.slice(start, at));
    }
  }
  return items[0] ?? json;
}

/** Puts each string in Unicode NFC, however it is escaped. Those that are so already keep their spelling. */
export function normaliseJson(json: string): string {
  let result = '';
  let done = 0;
  for (let start = json.indexOf('"'); start >= 0; start = json.indexOf('"', done)) {
    const token = json.slice(start, stringEnd(json, start));
    const text: string = token.includes('\\') ? JSON.parse(token) : token.slice(1, -1);
    const normal = text.normalize('NFC');
    result += json.slice(done, start) + (normal === text ? token : JSON.stringify(normal));
    done = start + token.length;
  }
  return result + json.slice(done);
}

/** The names and the texts of the members of compact JSON. A list's elements go by their positions, as `col1`. */
export function membersIn(json: string): [name: string, value: string][] {
  const members: [string, string][] = [];
  const isList = json[0] === '[';
  if (!isList && json[0] !== '{') return [['value', json]];
  for (let at = 1; at < json.length - 1; at++) {
    const start = isList ? at : stringEnd(json, at) + 1;
    const name = isList ? `col${members.length + 1}` : JSON.parse(json.slice(at, start - 1));
    let depth = 0;
    for (
      at = start;
      at < json.length - 1 && (depth > 0 || json[at] !== ',');
      at = json[at] === '"' ? stringEnd(json, at) : at + 1
    )
      depth += Number('{['.includes(json[at])) - Number('}]'.includes(json[at]));
    members.push([name, json.slice(start, at)]);
  }
  return members;
}
