import { isAscii } from 'node:buffer';
import { JSON_TEXT, NULL, STRING } from '../../../common/cell-kinds';
import { ByteBuilder } from '../../../common/records';
import type { Cells } from '../../../kernel/cells';
import { Column } from '../../../kernel/column';
import { heap } from '../../../kernel/instance';
import { CELL_BYTES } from '../../../kernel/layout';
import { LF } from '../../formats/block';
import { writeJsonString } from '../../formats/json/write-string';
import type { ArrowArray, ArrowType } from './arrow';
import { forEachClearBit, itemsOf, offsetsOf } from './arrow';
import { integersOf, numberFillerFor } from './numbers';

const TEXTS = /^(?:[uUzZ]|v[uz]|w:\d+)$/;
const BINARIES = /^(?:[zZ]|vz|w:\d+)$/;
const NESTED = /^\+(?:[slLm]|w:\d+)$/;
const UUID = 'w:16';
const LONGEST_INLINE_VIEW = 12;

function holds(type: ArrowType, test: (format: string) => boolean): boolean {
  return test(type.format) || [...type.children, type.dictionary].some((inner) => inner && holds(inner, test));
}

export const isReadable = (type: ArrowType): boolean =>
  !holds(
    type,
    (format) => !/^[nb]$/.test(format) && !TEXTS.test(format) && !NESTED.test(format) && !numberFillerFor(format),
  );

/** The library checks text, but bytes may be anything. */
export const holdsBytes = (type: ArrowType): boolean =>
  holds(type, (format) => format !== UUID && BINARIES.test(format));

/** Turns Arrow's arrays into cells. A struct, list or map becomes its JSON, made of the cells of what it holds. */
export class CellFiller {
  isFromSpark = false;
  /** Whether all the text since `begin` is ASCII. */
  isAscii = true;
  private readonly spare: Column[] = [];
  private taken = 0;
  private readonly json = new ByteBuilder();

  begin(): void {
    this.taken = 0;
    this.isAscii = true;
  }

  /** The array's values in cells that last until `begin`. The JSON of nested ones lies end to end, a line each. */
  cellsOf(array: ArrowArray): Cells {
    this.spare[this.taken] ??= new Column();
    const cells = this.spare[this.taken++].reset(array.length);
    this.fill(array, cells);
    return cells;
  }

  /** A value is also null where one of the structs round it is. */
  fill(array: ArrowArray, cells: Column, parents: readonly ArrowArray[] = []): void {
    heap.fill(0, cells.address, cells.address + array.length * CELL_BYTES);
    const numbers = !array.dictionary && numberFillerFor(array.type.format);
    const doubles = numbers ? numbers(array, cells, this.isFromSpark) : void this.fillOthers(array, cells);
    for (const each of [array, ...parents]) {
      if (!each.validity) continue;
      forEachClearBit(each, each.validity, (row) => {
        cells.setNull(row);
        if (doubles) doubles[row] = Number.NaN;
      });
    }
    if (doubles) cells.setDoubles(doubles);
  }

  private fillOthers(array: ArrowArray, cells: Cells): void {
    const { type, length, dictionary } = array;
    if (dictionary) {
      const [values, indexes] = [this.cellsOf(dictionary), integersOf(array)];
      for (let row = 0; row < length; row++)
        if (indexes[row] >= 0 && indexes[row] < dictionary.length) cells.setFrom(row, values, indexes[row]);
    } else if (type.format === 'b') {
      const words = this.copy(Buffer.from('truefalse'), cells);
      cells.fill(length, JSON_TEXT, words, words + 4);
      forEachClearBit(array, array.buffers[0], (row) => cells.set(row, JSON_TEXT, words + 4, words + 9));
    } else if (NESTED.test(type.format)) this.fillNested(array, cells);
    else if (type.format.startsWith('v')) this.fillViews(array, cells);
    else if (type.format === UUID) this.fillUuids(array, cells);
    else if (type.format !== 'n') this.fillTexts(array, cells);
  }

  private copy(bytes: Uint8Array, { arena }: Cells): number {
    const address = arena.take(bytes.length);
    heap.set(bytes, address);
    this.isAscii &&= isAscii(bytes);
    return address;
  }

  private fillTexts(array: ArrowArray, cells: Cells): void {
    const { memory, buffers, length } = array;
    const offsets = boundsOf(array);
    const bytes = new Uint8Array(memory, buffers[buffers.length - 1] + offsets[0], offsets[length] - offsets[0]);
    const base = this.copy(bytes, cells) - offsets[0];
    for (let row = 0; row < length; row++) cells.set(row, STRING, base + offsets[row], base + offsets[row + 1]);
  }

  private fillViews(array: ArrowArray, cells: Cells): void {
    const views = itemsOf(array, Int32Array, 4);
    for (let row = 0, at = 0; row < array.length; row++, at += 4) {
      const length = views[at];
      const isInline = length <= LONGEST_INLINE_VIEW;
      const address = isInline ? views.byteOffset + at * 4 + 4 : array.buffers[1 + views[at + 2]] + views[at + 3];
      const start = this.copy(new Uint8Array(array.memory, address, length), cells);
      cells.set(row, STRING, start, start + length);
    }
  }

  private fillUuids(array: ArrowArray, cells: Cells): void {
    const hex = Buffer.from(itemsOf(array, Uint8Array, 16)).toString('hex');
    for (let row = 0; row < array.length; row++)
      cells.setText(
        row,
        STRING,
        hex.slice(row * 32, row * 32 + 32).replace(/(.{8})(.{4})(.{4})(.{4})/, '$1-$2-$3-$4-'),
      );
  }

  private fillNested(array: ArrowArray, cells: Cells): void {
    const { json } = this;
    const write = array.type.format === '+s' ? this.structWriter(array) : this.listWriter(array);
    const ends = [0];
    for (let row = 0; row < array.length; row++) {
      write(row);
      json.byte(LF);
      ends.push(json.length);
    }
    const start = this.copy(json.take(), cells);
    for (let row = 0; row < array.length; row++)
      cells.set(row, JSON_TEXT, start + ends[row], start + ends[row + 1] - 1);
  }

  private structWriter({ children, offset }: ArrowArray): (row: number) => void {
    const members = children.map((child, i) => ({
      name: Buffer.from(`${i > 0 ? ',' : ''}${JSON.stringify(child.type.name)}:`),
      values: this.cellsOf(child),
    }));
    return (row) => {
      this.json.text('{');
      for (const { name, values } of members) {
        this.json.append(name);
        this.writeValue(values, offset + row);
      }
      this.json.text('}');
    };
  }

  private listWriter(array: ArrowArray): (row: number) => void {
    const { json } = this;
    const [bounds, [elements]] = [boundsOf(array), array.children];
    const keys = array.type.format === '+m' && this.cellsOf(elements.children[0]);
    const values = this.cellsOf(keys ? elements.children[1] : elements);
    return (row) => {
      json.text(keys ? '{' : '[');
      for (let at = bounds[row]; at < bounds[row + 1]; at++) {
        if (at > bounds[row]) json.text(',');
        if (keys) {
          writeJsonString(heap, keys.start(at), keys.end(at), json);
          json.text(':');
        }
        this.writeValue(values, at);
      }
      json.text(keys ? '}' : ']');
    };
  }

  private writeValue(cells: Cells, row: number): void {
    if (cells.kind(row) === NULL) this.json.text('null');
    else if (cells.kind(row) === STRING) writeJsonString(heap, cells.start(row), cells.end(row), this.json);
    else this.json.append(heap, cells.start(row), cells.end(row));
  }
}

/** Where each text or list starts, and then where the last ends. */
function boundsOf(array: ArrowArray): Int32Array {
  const { type, length, offset } = array;
  const width = Number(/w:(\d+)/.exec(type.format)?.[1]);
  if (width >= 0) return Int32Array.from({ length: length + 1 }, (_, row) => (offset + row) * width);
  return length === 0 ? new Int32Array(1) : offsetsOf(array, /[UZL]/.test(type.format));
}
