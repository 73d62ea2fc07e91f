import { closeSync, openSync, writeFileSync } from 'node:fs';

const BUFFER_BYTES = 1 << 20;
const LONGEST_ROW = 1 << 12;
const ZERO = 48;

/** Writes ASCII straight into a buffer, since making a string for each row would take minutes. */
class RowWriter {
  bytes = Buffer.allocUnsafe(BUFFER_BYTES);
  length = 0;

  text(text) {
    for (let index = 0; index < text.length; index++) this.bytes[this.length + index] = text.charCodeAt(index);
    this.length += text.length;
    return this;
  }

  /** A non-negative 32-bit integer, padded with zeros to at least `width` digits. */
  integer(value, width = 1) {
    let digits = 1;
    for (let limit = 10; value >= limit; limit *= 10) digits++;
    const start = this.length;
    this.length += Math.max(digits, width);
    for (let index = this.length - 1, rest = value | 0; index >= start; index--, rest = (rest / 10) | 0) {
      this.bytes[index] = ZERO + (rest % 10);
    }
    return this;
  }
}

export function writeTextFile(path, { header = '', rows, writeRow }) {
  const file = openSync(path, 'w');
  const out = new RowWriter().text(header);
  for (let row = 0; row < rows; row++) {
    writeRow(out, row);
    if (out.length > BUFFER_BYTES - LONGEST_ROW || row === rows - 1) {
      writeFileSync(file, out.bytes.subarray(0, out.length));
      out.length = 0;
    }
  }
  closeSync(file);
}
