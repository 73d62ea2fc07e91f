import { heap, kernel } from '../../kernel/instance';
import { Region } from '../../kernel/region';
import { afterLastLineEnd, CR, isLineEnd, LF } from '../formats/block';
import type { Source } from './sources';

/** Free bytes before the text, since readers look one byte back and may borrow it. */
const LEAD_BYTES = 64;
/** Free bytes after the text, for the rest of a character that overruns a read, and for a last line feed. */
const TAIL_BYTES = 4;
/** Control-Z, which `copy` on Windows puts after the files that it joins. */
const END_OF_FILE_MARK = 0x1a;

/** The part of an input that has been read into kernel memory but not consumed. */
export class InputWindow {
  start = 0;
  end = 0;
  /** The position of `start` in the input. */
  offset = 0;
  /** Whether `end` is the end of the input, which then ends in a line feed. */
  isLast = false;
  /** Whether the input's last line had no end of its own. */
  endsMidLine = false;
  private source!: Source;
  private readonly region = new Region();

  constructor(private readonly blockBytes: number) {}

  get length(): number {
    return this.end - this.start;
  }

  open(source: Source, offset = 0): void {
    this.source = source;
    this.start = this.end = this.region.reserve(LEAD_BYTES) + LEAD_BYTES;
    this.offset = offset;
    this.isLast = this.endsMidLine = false;
  }

  consumeTo(address: number): void {
    this.offset += this.storedBytes(this.start, address);
    this.start = address;
  }

  /** The address of a later position in the input, or `end` if that comes first. */
  addressOf(position: number, end: number): number {
    const { start } = this;
    const distance = Math.max(0, position - this.offset);
    if (distance >= end - start) return end;
    return this.source.countsCharacters ? kernel.skipCharacters(start, end, distance) : start + distance;
  }

  /** Reads until the window holds `least` bytes or the input ends, or live input pauses. Addresses change. */
  async fill(least: number): Promise<void> {
    if (this.isLast || this.length >= least) return;
    const { region, length } = this;
    const wanted = Math.max(least, this.blockBytes);
    heap.copyWithin(region.address + LEAD_BYTES, this.start, this.end);
    this.start = region.reserve(LEAD_BYTES + wanted + TAIL_BYTES, LEAD_BYTES + length) + LEAD_BYTES;
    this.end = this.start + length;
    let position = this.offset + this.storedBytes(this.start, this.end);
    while (this.length < least && !this.isLast) {
      const pending = this.source.read(this.end, wanted - this.length, position);
      const count = typeof pending === 'number' ? pending : await pending;
      position += this.storedBytes(this.end, this.end + count);
      this.end += count;
      this.isLast = count === 0;
      if (this.length < least && this.source.pauses && (await this.pauses())) break;
    }
    if (this.isLast) this.endLastLine();
  }

  /** Whether live input has nothing more for now. */
  pauses(): Promise<boolean> | false {
    return (!this.isLast && this.source.pauses?.()) || false;
  }

  /** The end of the last whole line within so many bytes. A CR at the very end may yet be half of a CRLF. */
  wholeLinesEnd(bytes: number): number {
    let at = Math.min(this.start + bytes, this.end);
    if (at > this.start && heap[at - 1] === CR && (at === this.end || heap[at] === LF)) at--;
    return afterLastLineEnd(this.start, at);
  }

  private storedBytes(start: number, end: number): number {
    return this.source.countsCharacters ? kernel.countCharacters(start, end) : end - start;
  }

  /** A last line without an end is given one, or is left for a later run if its writer is still at work. */
  private endLastLine(): void {
    if (this.source.isGrowing) while (this.length > 0 && !isLineEnd(heap[this.end - 1])) this.end--;
    const last = this.end - 1;
    if (this.length > 0 && heap[last] === END_OF_FILE_MARK && (this.length === 1 || isLineEnd(heap[last - 1])))
      this.end--;
    this.endsMidLine = this.length > 0 && !isLineEnd(heap[this.end - 1]);
    if (this.length > 0 && heap[this.end - 1] !== LF) heap[this.end++] = LF;
  }
}
