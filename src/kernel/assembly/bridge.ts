// A module of its own. A table holds only WebAssembly functions, which these become by passing through it.
export declare function childNamed(parent: usize, start: usize, end: usize): usize;
export declare function childAt(parent: usize, index: usize): usize;
