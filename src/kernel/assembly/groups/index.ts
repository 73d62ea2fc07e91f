export { encodeRows, kindsSeen } from './encode';
export { areKeys, findKeys, hashCells, internKeys, locateKeys, packCells, rehashKeys, unpackCells } from './keys';
export { arrangeByOwner, findStarts, gatherByOwner, prefixOwners } from './owners';
export { sortByPlace, topBits } from './partition';
export { headRows, mergedRows, mergeRuns } from './ranked-runs';
