import { readdirSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { kernel } from '../../src/kernel/instance';
import { HEAP_START } from '../../src/kernel/layout';

/** Each member of the kernel's interfaces, with its number of parameters if it is a function. */
function declaredMembers() {
  const body = readdirSync('src/kernel/interface')
    .map((name) => /interface \w+ \{(.*)\n\}/s.exec(readFileSync(`src/kernel/interface/${name}`, 'utf8'))?.[1] ?? '')
    .join('');
  const members = body.replace(/\/\*.*?\*\/|\/\/[^\n]*/gs, '').split(';');
  return members.slice(0, -1).map((member) => {
    const [, name, parameters] = /(\w+)(?:\((.*)\))?:/s.exec(member) ?? [];
    return [name, parameters === undefined ? 'global' : parameters.split(':').length - 1];
  });
}

test('the interfaces declare what the module exports, and no more', () => {
  const exported = Object.entries(kernel).map(([name, value]) => [
    name,
    value instanceof WebAssembly.Global ? 'global' : value.length,
  ]);
  expect(Object.fromEntries(declaredMembers())).toEqual(Object.fromEntries(exported));
});

test("the kernel's tables end below the memory that is handed out", () => {
  expect(kernel.endOfTables()).toBeLessThanOrEqual(HEAP_START);
});
