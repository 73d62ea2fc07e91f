export {
  chooseNumbers,
  compareNumbers,
  computeExactly,
  computeInDoubles,
  doubtFirstLoneNull,
  doubtTies,
  loadNumbers,
  roundNumbers,
} from './arithmetic';
export { combineTruths, loadBooleans, selectRows } from './logic';
export {
  computeDecimals,
  decimalsOfDoubles,
  doublesOfDecimals,
  loadDecimals,
  printDecimals,
  roundDecimals,
} from './long-decimals';
export { splitCells } from './split';
export { areAscii, chooseCells, compareText, measureText, searchText, sliceText } from './text';
