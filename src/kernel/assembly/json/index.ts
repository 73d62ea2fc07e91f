export { setJsonFields } from './fields';
export { findEscapedJson } from './find';
export { forgetGuesses } from './guesses';
export {
  jsonFaultAt,
  jsonLinesEnd,
  jsonTooDeep,
  scanJsonLines,
  scanJsonValue,
  skipJsonValue,
} from './scan';
export { faultyCells, finishJsonColumn, presentCells, unescapedCells } from './text';
