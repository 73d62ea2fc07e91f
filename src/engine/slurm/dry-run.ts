import { shellWord } from '../../common/shell';
import { counted } from '../../common/text';
import { inputsOf } from '../find-inputs';
import type { Job, Stats } from '../job';
import type { RunScope } from '../run';
import type { MapTask } from './order';
import { planMaps, withVersions } from './plan';
import { prepare } from './runner';
import { SCRIPT, sbatchArguments } from './sbatch';
import { WorkFolder } from './work-folder';

function describeTask({ label, inputs, chunks }: MapTask): string {
  const [first, last] = [inputs[0], inputs[inputs.length - 1]];
  const { start } = chunks[0];
  const { end = last.size } = chunks[chunks.length - 1];
  const bytes = inputs.reduce((sum, { size }) => sum + size, 0) - start - (last.size - end);
  const from = shellWord(first.path) + (start > 0 ? ` from byte ${start}` : '');
  const through = inputs.length > 1 ? ` through ${shellWord(last.path)}` : '';
  const upTo = end < last.size ? ` up to byte ${end}` : '';
  return `  ${label}: ${counted(bytes, 'byte')} of ${counted(inputs.length, 'file')}, ${from}${through}${upTo}`;
}

/** Prints what would be submitted. It writes no file and asks nothing of Slurm. */
export async function printPlan(scope: RunScope, job: Job): Promise<Stats> {
  const inputs = inputsOf(job, scope.environment.note);
  const { run, host } = await prepare(scope, job, inputs);
  const maps = planMaps(job, await withVersions(inputs), host);
  const folder = WorkFolder.of(job);
  const { script, order, logStem } = folder.pathsOf('ID');
  const submission = { size: maps.length || 1, logStem, command: [script, ...host.taskCommand, order] };
  const lines = [
    `Map: ${counted(maps.length, 'task')}`,
    ...maps.map(describeTask),
    `Merge: up to ${counted(maps[0]?.shards ?? 0, 'task')}, by the size of the state`,
    'Publish: in this process',
    '',
    `Work folder: ${shellWord(folder.path)}`,
    "Each stage is submitted like this, in several arrays if the cluster's limit calls for it:",
    `  sbatch ${sbatchArguments('kvagg-ID', job.cluster.slurmArgs, submission).map(shellWord).join(' ')}`,
    'The script of both stages:',
    SCRIPT.replace(/^(?=.)/gm, '  '),
  ];
  await scope.environment.standardOutput(Buffer.from(lines.join('\n')));
  return { ...run.stats, files: inputs.length };
}
