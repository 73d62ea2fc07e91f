import { spawnSync } from 'node:child_process';
import { closeSync, openSync, readFileSync, rmSync } from 'node:fs';

// GNU time's own clock has only hundredths of a second, and a clock in this process would add the 10 ms that it takes
// to start GNU time. The shell's clock sees the contender alone, and reports on descriptor 3.
const STOPWATCH = ['bash', '-c', 'TIMEFORMAT=%3R; { time "$@" 2>&4 3>&- 4>&-; } 4>&2 2>&3', 'stopwatch'];

/** Runs a contender once. Returns the whole process's wall time and peak resident memory. */
export function measure(contender, output) {
  const memoryFile = `${output}.memory`;
  rmSync(output, { force: true });
  const stdout = contender.writesOutput ? 'ignore' : openSync(output, 'w');
  const args = ['--format=%M', `--output=${memoryFile}`, ...STOPWATCH, ...contender.command(output)];
  const run = spawnSync('time', args, { stdio: ['ignore', stdout, 'pipe', 'pipe'] });

  if (!contender.writesOutput) closeSync(stdout);
  if (run.error) throw run.error;
  if (run.status !== 0) throw new Error(`exit status ${run.status}\n${run.stderr.toString().trim()}`);
  const kibibytes = Number(readFileSync(memoryFile, 'utf8'));
  // The shell writes the decimal mark of the locale.
  return { seconds: Number(run.output[3].toString().replace(',', '.')), megabytes: (kibibytes * 1024) / 1e6 };
}

export function summarize(samples) {
  const times = samples.map((sample) => sample.seconds).sort((a, b) => a - b);
  const middle = (times.length - 1) / 2;
  return {
    seconds: (times[Math.floor(middle)] + times[Math.ceil(middle)]) / 2,
    fastest: times[0],
    slowest: times.at(-1),
    megabytes: Math.max(...samples.map((sample) => sample.megabytes)),
    runs: samples.length,
  };
}
