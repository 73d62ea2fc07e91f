export { countLines, endOfTables } from './bytes';
export {
  copyCells,
  findUnnormalised,
  gatherCells,
  gatherItems,
  kindsOf,
  nullify,
  totalLength,
} from './cell-arrays';
export * from './code-pages';
export * from './csv';
export * from './groups';
export * from './json';
export * from './logs';
export * from './numbers';
export { renderedFrom, renderedTo, renderRows } from './render';
export * from './times';
export * from './vectors';
