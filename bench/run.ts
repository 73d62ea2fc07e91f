import { rmSync, writeFileSync } from 'node:fs';
import { readCommandLine, refuse } from './command-line';
import { installPeers, preloadPeers, versionOf } from './harness/peers';
import { buildPrograms } from './harness/programs';
import { runCase } from './harness/run-case';
import { OUTPUT, REPORT, SCRATCH } from './paths';
import { baselineAndProblems, everyContender } from './report/details';
import { describeMachine } from './report/machine';
import { paragraphs, table } from './report/markdown';
import { record } from './report/record';
import { summary } from './report/summary';
import type { Outcome } from './report/verdict';

async function main(): Promise<void> {
  const { chosen, options, onlyLists, records } = readCommandLine();
  if (onlyLists) {
    const rows = chosen.map(({ group, benchCase: { name, title, input } }) => [group.name, name, title, input.name]);
    console.log(table(['Group', 'Case', 'Job', 'Input'], rows));
    return;
  }
  if (!versionOf('time')?.includes('GNU')) refuse('Measuring memory needs GNU time (Debian: time).');
  if (options.withPeers) {
    installPeers();
    preloadPeers();
  }
  buildPrograms();
  const machine = describeMachine(options.withPeers);

  const outcomes: Outcome[] = [];
  for (const { group, benchCase } of chosen) {
    const result = await runCase(benchCase, options);
    const times = result.measurements.map(({ label, seconds }) => `${label} ${seconds.toFixed(2)} s`);
    console.error([`${benchCase.name}: ${times.join(', ')}`, ...result.problems].join('\n'));
    outcomes.push({ group, benchCase, result });
  }

  const report = paragraphs([
    machine,
    options.baseline ? `The baseline is ${options.baseline}.` : '',
    options.scale === 1 ? '' : `The files have ${options.scale} times their rows, so the targets do not apply.`,
    everyContender(outcomes),
    summary(outcomes, true),
    baselineAndProblems(outcomes),
  ]);
  writeFileSync(REPORT, `${report}\n`);
  console.log(`\n${report}`);

  // A missed target is a finding, and shows in the table. Only a failure or a wrong answer fails the run.
  if (outcomes.some(({ result }) => result.problems.length > 0)) {
    console.error(`The failed cases' answers are in ${OUTPUT}.${records ? ' Nothing was recorded.' : ''}`);
    process.exitCode = 1;
    return;
  }
  rmSync(SCRATCH, { recursive: true });
  if (records) record(outcomes, machine);
}

main();
