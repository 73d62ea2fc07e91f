import { version } from '../../package.json';
import { isTerminal } from '../common/descriptors';
import type { Host } from '../engine/environment';
import { execute } from '../engine/execute';
import type { Job, Resources } from '../engine/job';
import { MIB } from '../engine/memory/budget';
import { usableMemory } from '../engine/memory/usable';
import { type CatchSignals, EXIT, exitCodeOf } from './ending';
import { environmentFor } from './environment';
import { type Invocation, parseArguments } from './parse';
import type { ProgressBar } from './progress';
import { STDERR, STDIN, STDOUT, standardInput, terminalWidth, writeError, writeMessage, writeOutput } from './terminal';

/**
 * Node 20 has only its costly optimiser, which takes cores from the threads to compile code that runs once for each
 * block or file. These leave it the loops over rows. Later versions have a cheap tier for that, and other flags.
 */
const SPARING_COMPILER = '--interrupt-budget=1000000 --max-inlined-bytecode-size-cumulative=400';
/** Unlisted: the way in for a task on a node of a cluster. */
const TASK_ARGUMENT = '--slurm-task';
/** Unlisted: the completion scripts call this. What follows it is a line being typed, and no flags. */
const COMPLETE_ARGUMENT = '--complete';
const HELP_WIDTH_IN_A_PIPE = 80;

function applyEnvironment({ job, color }: Invocation): void {
  const { env } = process;
  const mayColor = color === 'auto' && !env.NO_COLOR && env.TERM !== 'dumb' && !job.output.target && isTerminal(STDOUT);
  job.output.color = color === 'always' || mayColor;
  const testSizes = {
    blockBytes: env.KVAGG_TEST_BLOCK_BYTES,
    splitBytes: env.KVAGG_TEST_SPLIT_BYTES,
    workingBytes: env.KVAGG_TEST_WORKING_BYTES,
  };
  for (const [name, size] of Object.entries(testSizes))
    if (Number(size) >= 1) Object.assign(job.resources, { [name]: Number(size) });
}

function hostFor(job: Job, bar: ProgressBar | undefined): Host {
  return {
    taskCommand: [process.execPath, process.argv[1], TASK_ARGUMENT],
    taskResources: { ...job.resources },
    version,
    cwd: process.cwd(),
    env: process.env,
    progress: bar && ((progress) => bar.updateStage(progress)),
  };
}

/** Not every cluster confines a task to its allocation, so the task keeps to it by itself. */
function withinAllocation(asked: Resources): Resources {
  const allocated = (name: string): number => Number(process.env[name]) || Infinity;
  const cpus = allocated('SLURM_CPUS_ON_NODE');
  const mebibytes = Math.min(allocated('SLURM_MEM_PER_NODE'), allocated('SLURM_MEM_PER_CPU') * cpus);
  return {
    ...asked,
    threads: cpus < (asked.threads ?? Infinity) ? cpus : asked.threads,
    memory: asked.memory ?? Math.min(usableMemory(), mebibytes * MIB) / 2,
  };
}

async function runTask(orderPath: string, index: number): Promise<void> {
  const { performTask, readOrder } = await import('../engine/slurm/task');
  const order = readOrder(orderPath, version);
  // Slurm falls back on /tmp where a node lacks the folder, and relative paths would then name other files.
  process.chdir(order.cwd);
  order.job.resources = withinAllocation(order.job.resources);
  await performTask(order, index, { standardInput, standardOutput: writeOutput, note() {} });
}

async function runJob(invocation: Invocation, catchSignals: CatchSignals): Promise<void> {
  const { job } = invocation;
  applyEnvironment(invocation);
  const { environment, bar, end } = environmentFor(invocation, catchSignals);
  environment.compilerFlags = process.versions.v8.startsWith('11.3.') ? SPARING_COMPILER : undefined;
  environment.host = job.runner === 'local' ? undefined : hostFor(job, bar);
  job.resources.memory ??= usableMemory() / 2;
  const stats = await execute(job, environment).catch((error) => {
    end(false);
    throw error;
  });
  end(true);
  if (invocation.stats) writeError(`${JSON.stringify({ ...stats, seconds: Number(process.uptime().toFixed(3)) })}\n`);
}

const helpWidth = (fd: number): number => terminalWidth(fd) ?? HELP_WIDTH_IN_A_PIPE;

async function textOf(answer: NonNullable<Invocation['answer']>): Promise<string> {
  if (answer === 'version') return `${version}\n`;
  if (answer === 'help') return (await import('./help')).fullHelp(helpWidth(STDOUT));
  if (answer === 'usage') return (await import('./short-help')).shortHelp(helpWidth(STDOUT));
  return (await import('./completion/scripts')).SCRIPTS[answer];
}

async function runCommand(words: string[], catchSignals: CatchSignals): Promise<number> {
  if (words[0] === TASK_ARGUMENT && words.length === 3) {
    await runTask(words[1], Number(words[2]));
    return 0;
  }
  if (words[0] === COMPLETE_ARGUMENT) {
    await writeOutput(Buffer.from(await (await import('./completion/reply')).replyTo(words.slice(1))));
    return 0;
  }
  const invocation = parseArguments(words);
  if (invocation.answer) await writeOutput(Buffer.from(await textOf(invocation.answer)));
  else if (invocation.job.inputs.length === 0 && isTerminal(STDIN)) {
    writeError((await import('./short-help')).shortHelp(helpWidth(STDERR)));
    writeMessage('name an input, or pipe one in');
    return EXIT.usage;
  } else await runJob(invocation, catchSignals);
  return 0;
}

/** Runs the command and gives its exit code. */
export const main = (words: string[]): Promise<number> => exitCodeOf((catchSignals) => runCommand(words, catchSignals));
