import type { StateReader, StateWriter } from './saved';

/** 2^14 registers give a standard error of 1.04 / 128, or 0.81%. */
const INDEX_BITS = 14;
const REGISTERS = 1 << INDEX_BITS;
/** The bits of a hash that count leading zeros. */
const RUN_BITS = 32;

function sigma(share: number): number {
  let [x, weight, sum] = [share, 1, share];
  for (let before = -1; sum !== before; weight *= 2) {
    x *= x;
    before = sum;
    sum += x * weight;
  }
  return sum;
}

/** Estimates how many distinct hashes it has been given. */
export class HyperLogLog {
  readonly bytes = REGISTERS;
  private readonly registers = new Uint8Array(REGISTERS);

  add(first: number, second: number): void {
    const index = first >>> (32 - INDEX_BITS);
    this.registers[index] = Math.max(this.registers[index], Math.clz32(second) + 1);
  }

  save(out: StateWriter): void {
    out.bytes(REGISTERS).set(this.registers);
  }

  merge(input: StateReader): void {
    const saved = input.bytes(REGISTERS);
    for (let i = 0; i < REGISTERS; i++)
      this.registers[i] = Math.max(this.registers[i], Math.min(saved[i], RUN_BITS + 1));
  }

  /** Ertl's improved estimator (arXiv:1702.01284), which needs no table of biases. */
  estimate(): number {
    const counts = new Float64Array(RUN_BITS + 2);
    for (const register of this.registers) counts[register]++;
    let sum = 0;
    for (let run = RUN_BITS + 1; run >= 1; run--) sum = (sum + counts[run]) / 2;
    return Math.round((REGISTERS * REGISTERS) / (2 * Math.LN2) / (sum + REGISTERS * sigma(counts[0] / REGISTERS)));
  }
}
