// Welford's updates of a count, two means and the sum of products of deviations.
import { CLOSE_SHARE, HELD, MOMENT_COUNT, MOMENT_MEAN_X, MOMENT_MEAN_Y, MOMENT_PRODUCTS } from '../../layout';
import { byteAt, wordAt } from '../bytes';

function fieldOf(moments: usize, field: usize): f64 {
  return load<f64>(moments + (field << 3));
}

function setField(moments: usize, field: usize, value: f64): void {
  store<f64>(moments + (field << 3), value);
}

export function addMoment(moments: usize, x: f64, y: f64): void {
  const count = fieldOf(moments, MOMENT_COUNT) + 1;
  const deviation = x - fieldOf(moments, MOMENT_MEAN_X);
  const meanY = fieldOf(moments, MOMENT_MEAN_Y) + (y - fieldOf(moments, MOMENT_MEAN_Y)) / count;
  setField(moments, MOMENT_COUNT, count);
  setField(moments, MOMENT_MEAN_X, fieldOf(moments, MOMENT_MEAN_X) + deviation / count);
  setField(moments, MOMENT_MEAN_Y, meanY);
  setField(moments, MOMENT_PRODUCTS, fieldOf(moments, MOMENT_PRODUCTS) + deviation * (y - meanY));
}

function isBlurred(value: f64, mean: f64): bool {
  return value !== mean && abs(value - mean) <= CLOSE_SHARE * abs(mean);
}

/** Adds the rows that have both statuses. Stops at one for which its group may need an exact origin, and gives that row. */
export function addToMoments(
  first: usize,
  stride: usize,
  ids: usize,
  xs: usize,
  ys: usize,
  statuses: usize,
  otherStatuses: usize,
  rows: usize,
): usize {
  for (let row: usize = 0; row < rows; row++) {
    if (!byteAt(statuses + row) || !byteAt(otherStatuses + row)) continue;
    const moments = first + wordAt(ids, row) * stride;
    const x = load<f64>(xs + (row << 3));
    const y = load<f64>(ys + (row << 3));
    // The products are zero for as long as either column is constant.
    if (fieldOf(moments, MOMENT_PRODUCTS) === 0) {
      if (!(byteAt(statuses + row) & byteAt(otherStatuses + row) & HELD)) return row;
      if (isBlurred(x, fieldOf(moments, MOMENT_MEAN_X)) || isBlurred(y, fieldOf(moments, MOMENT_MEAN_Y))) return row;
    }
    addMoment(moments, x, y);
  }
  return rows;
}
