import { spawnSync } from 'node:child_process';
import { closeSync, openSync, readFileSync, rmSync } from 'node:fs';

/** Runs a contender once under GNU time. Returns the whole process's wall time and peak resident memory. */
export function measure(contender, output) {
  const memoryFile = `${output}.memory`;
  rmSync(output, { force: true });
  const stdout = contender.writesOutput ? 'ignore' : openSync(output, 'w');
  const args = ['--format=%M', `--output=${memoryFile}`, ...contender.command(output)];

  // GNU time's own clock has only hundredths of a second.
  const start = performance.now();
  const { error, status, stderr } = spawnSync('time', args, { stdio: ['ignore', stdout, 'pipe'] });
  const seconds = (performance.now() - start) / 1000;

  if (!contender.writesOutput) closeSync(stdout);
  if (error) throw error;
  if (status !== 0) throw new Error(`exit status ${status}\n${stderr.toString().trim()}`);
  const kibibytes = Number(readFileSync(memoryFile, 'utf8'));
  return { seconds, megabytes: (kibibytes * 1024) / 1e6 };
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
