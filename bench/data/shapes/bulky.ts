// Inputs whose keys, values or lists are large enough to strain `--memory`.
import type { Shape } from '../text-file';

/** Every text is distinct, and differs from the others only at its end. */
export const longTexts =
  (length: number): Shape =>
  () => {
    const stem = Buffer.alloc(length, 'x');
    return { header: 'text\n', writeRow: (out, row) => out.bytes(stem).integer(row).text('\n') };
  };

/** A key of 100 KB beside a list of 10,000 digits. */
export const longKeyAndList: Shape = (random) => {
  const stem = Buffer.alloc(100_000, 'x');
  return {
    writeRow(out, row) {
      out.text('{"key":"').bytes(stem).integer(row).text('","tags":[0');
      for (let i = 1; i < 10_000; i++) out.text(',').integer(random.integer(0, 9));
      out.text(']}\n');
    },
  };
};

/** Distinct amounts, for the cells of a grid of 200 rows and 20,000 columns. */
export const grid: Shape = (random) => ({
  header: 'row,column,amount\n',
  writeRow(out, row) {
    out.integer(random.integer(1, 200)).text(',c').integer(random.integer(1, 20_000)).text(',');
    out.integer(random.integer(1, 999)).text('.').integer(row, 7).text('\n');
  },
});

export const manyColumns =
  (columns: number): Shape =>
  (random) => ({
    header: `${Array.from({ length: columns }, (_, column) => `c${column}`).join()}\n`,
    writeRow(out) {
      for (let column = 1; column <= columns; column++)
        out.integer(random.integer(0, 96)).text(column < columns ? ',' : '\n');
    },
  });

export const manyFields =
  (fields: number): Shape =>
  (random) => ({
    writeRow(out) {
      for (let field = 0; field < fields; field++)
        out
          .text(field ? ',"c' : '{"c')
          .integer(field)
          .text('":')
          .integer(random.integer(0, 96));
      out.text('}\n');
    },
  });
