import { spawnSync } from 'node:child_process';
import { mkdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { load } from '../data/dataset';
import { CHECKOUT, OUTPUT } from '../paths';
import type { Case, Contender } from './case';
import { kvagg } from './contenders';
import { type Summary, summarise } from './measure';
import { versionOf } from './peers';
import { programCommand } from './programs';
import { type Entrant, isUndecided, type Role, race, sortOut } from './race';

const DEFAULT_RUNS = 3;

export interface RunOptions {
  runs?: number;
  scale: number;
  withPeers: boolean;
  /** Another built checkout. */
  baseline?: string;
}

export interface Measurement extends Summary {
  label: string;
  role: Role;
}

export interface Result {
  measurements: Measurement[];
  /** The contenders that are not installed or that --no-peers left out, and a baseline that cannot run the case. */
  skipped: string[];
  /** Whether kvagg's answer was compared with another. */
  isCompared: boolean;
  /** Failures and wrong answers. */
  problems: string[];
}

function castOf(benchCase: Case, hasBaseline: boolean): { contender: Contender; role: Role }[] {
  const subject = Array.isArray(benchCase.kvagg) ? kvagg(benchCase.kvagg) : benchCase.kvagg;
  const cast = (role: Role, contenders: Contender[] = []) => contenders.map((contender) => ({ contender, role }));
  return [
    ...cast('subject', [subject]),
    ...cast('baseline', hasBaseline ? [{ ...subject, label: 'Baseline' }] : []),
    ...cast('against', benchCase.against),
    ...cast('beside', benchCase.beside),
  ];
}

function disagreements({ answer = {} }: Case, answers: string[]): string[] {
  if (answers.length < 2) return [];
  const [program, ...args] = [...programCommand('compare'), JSON.stringify(answer), ...answers];
  const { status, stderr } = spawnSync(program, args, { encoding: 'utf8' });
  return status === 0 ? [] : [`The answers differ: ${stderr.trim()}`];
}

/** Measures one case and compares its answers. They stay on disk only if something is wrong. */
export async function runCase(benchCase: Case, { runs, scale, withPeers, baseline }: RunOptions): Promise<Result> {
  const folder = join(OUTPUT, benchCase.name.replace(/\W+/g, '-'));
  mkdirSync(folder, { recursive: true });
  const canRun = ({ isPeer, needs }: Contender) => (withPeers || !isPeer) && (!needs || versionOf(needs));
  const cast = castOf(benchCase, baseline !== undefined);
  const entrants: Entrant[] = cast
    .filter(({ contender }) => canRun(contender))
    .map(({ contender, role }) => ({
      contender,
      role,
      samples: [],
      setting: {
        files: load(contender.input ?? benchCase.input, scale),
        table: benchCase.table && load(benchCase.table, scale)[0],
        output: join(folder, contender.label.replace(/\W+/g, '-')),
        kvagg: join(role === 'baseline' && baseline ? baseline : CHECKOUT, 'bin', 'kvagg.js'),
      },
    }));

  // One run of each build may be far out, so a comparison has at least the usual number.
  const least = Math.max(benchCase.runs ?? DEFAULT_RUNS, baseline ? DEFAULT_RUNS : 0);
  await race(entrants, (done) => (runs === undefined ? done < least || isUndecided(entrants) : done < runs));

  const { finished, failures, tooOld } = sortOut(entrants);
  for (const { failure } of tooOld) console.error(`${benchCase.name}: ${failure}`);
  const answers = finished.filter(({ contender }) => !contender.hasOwnAnswer).map(({ setting }) => setting.output);
  const problems = [...failures, ...disagreements(benchCase, answers)];
  if (problems.length === 0) rmSync(folder, { recursive: true });
  return {
    measurements: finished.map(({ contender, role, samples }) => ({
      label: contender.label,
      role,
      ...summarise(samples),
    })),
    skipped: [...cast.filter(({ contender }) => !canRun(contender)), ...tooOld].map(({ contender }) => contender.label),
    isCompared: answers.length > 1,
    problems,
  };
}
