// Calls to JavaScript go through a table that bridge.ts fills. With no function to import, the kernel loads without
// starting V8's optimising compiler.
import { CHILD_AT_SLOT, CHILD_NAMED_SLOT } from '../layout';

/** The node for a key of an object, or 0 where no column lies that way. */
export function childNamed(parent: usize, start: usize, end: usize): usize {
  return call_indirect<usize>(CHILD_NAMED_SLOT, parent, start, end);
}

/** The node for an element of an array, or 0. */
export function childAt(parent: usize, index: usize): usize {
  return call_indirect<usize>(CHILD_AT_SLOT, parent, index);
}
