// The results file, and the part of docs/performance.md that is made from it.
import { execFileSync } from 'node:child_process';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { CASES } from '../cases';
import type { Result } from '../harness/run-case';
import { CHECKOUT, PERFORMANCE_PAGE, RESULTS } from '../paths';
import { paragraphs } from './markdown';
import { summary } from './summary';
import type { Outcome } from './verdict';

/** By the name of the case. */
type Recorded = Record<string, Result & { machine: string }>;

const GENERATED = /(<!-- results:start.*-->\n)[\s\S]*(<!-- results:end -->)/;

/** Rows from different runs say so. The run with the most rows goes first, and needs no list. */
function provenance(recorded: Recorded): string[] {
  const names = Object.keys(recorded);
  const runs = [...new Set(names.map((name) => recorded[name].machine))]
    .map((machine) => ({ machine, cases: names.filter((name) => recorded[name].machine === machine) }))
    .sort((a, b) => b.cases.length - a.cases.length);
  return runs.map(({ machine, cases }, index) =>
    index === 0 ? machine : `Measured apart: \`${cases.join('`, `')}\`. ${machine}`,
  );
}

/** Replaces the rows of the cases that were run, keeps the others, and drops those of cases that are gone. */
export function record(outcomes: Outcome[], machine: string): void {
  const known: Recorded = existsSync(RESULTS) ? JSON.parse(readFileSync(RESULTS, 'utf8')) : {};
  for (const { benchCase, result } of outcomes) known[benchCase.name] = { machine, ...result };
  const rows = CASES.filter(({ benchCase }) => benchCase.name in known).map((entry) => ({
    ...entry,
    result: known[entry.benchCase.name],
  }));
  const recorded = Object.fromEntries(rows.map(({ benchCase, result }) => [benchCase.name, result]));
  const rounded = (_key: string, value: unknown) => (typeof value === 'number' ? Number(value.toFixed(4)) : value);
  writeFileSync(RESULTS, JSON.stringify(recorded, rounded, 2));

  const page = readFileSync(PERFORMANCE_PAGE, 'utf8');
  if (!GENERATED.test(page)) throw new Error(`${PERFORMANCE_PAGE} has lost the markers round its results`);
  const text = paragraphs([...provenance(recorded), summary(rows, false)]);
  writeFileSync(
    PERFORMANCE_PAGE,
    page.replace(GENERATED, (_, start, end) => `${start}\n${text}\n\n${end}`),
  );
  execFileSync('npx', ['biome', 'format', '--write', RESULTS, PERFORMANCE_PAGE], { cwd: CHECKOUT });
}
