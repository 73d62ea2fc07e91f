import type { Flag, FlagGroup } from '../flag';
import { about } from './about';
import { reading, tolerating } from './input';
import { printing, publishing, scaling } from './output';
import { aggregating, grouping, mapping, ranking } from './query';

export const FLAG_GROUPS: readonly FlagGroup[] = [
  grouping,
  aggregating,
  mapping,
  ranking,
  reading,
  tolerating,
  printing,
  publishing,
  scaling,
  about,
];

export const FLAGS: readonly Flag[] = FLAG_GROUPS.flatMap(({ flags }) => flags);
