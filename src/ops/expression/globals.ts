// A fixed list, since the host's own globals (`process`, `performance`, `crypto`) are likely names for columns,
// and differ between versions of Node.
const STANDARD_GLOBALS = new Set(
  `Array ArrayBuffer BigInt Boolean Buffer DataView Date Error Float32Array Float64Array Function Int8Array Int16Array
  Int32Array Intl JSON Map Math Number Object RangeError Reflect RegExp Set String Symbol TextDecoder TextEncoder
  TypeError URL URLSearchParams Uint8Array Uint16Array Uint32Array WeakMap WeakSet atob btoa console decodeURI
  decodeURIComponent encodeURI encodeURIComponent escape globalThis isFinite isNaN parseFloat parseInt structuredClone
  unescape`.split(/\s+/),
);

export const isStandardGlobal = (name: string): boolean => STANDARD_GLOBALS.has(name);

/** Whether a standard global has this member. Every function has a `length` and a `name`, so those tell nothing. */
export function hasMember(global: string, member: string): boolean {
  return member !== 'length' && member !== 'name' && Object.hasOwn(Reflect.get(globalThis, global), member);
}
