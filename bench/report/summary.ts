// A row for each case, as in docs/performance.md.
import { WORKLOADS } from '../cases';
import type { Measurement } from '../harness/run-case';
import { figure, paragraphs, table } from './markdown';
import { duckdbOf, fastest, type Outcome, ratioOf, subjectOf, verdictOf } from './verdict';

/** A tool's variants, which its label gives in brackets, share a column. */
const toolOf = ({ label }: Measurement): string => label.replace(/ \(.*/, '');

const othersOf = ({ result }: Outcome): Measurement[] =>
  result.measurements.filter(({ role }) => role === 'against' || role === 'beside');

function summaryTable(outcomes: Outcome[], showsTargets: boolean): string {
  const tools = [...new Set(outcomes.flatMap(othersOf).map(toolOf))];
  const rows = outcomes.map((outcome) => {
    const { benchCase, result } = outcome;
    const subject = subjectOf(result);
    const others = tools.map((tool) => fastest(othersOf(outcome).filter((other) => toolOf(other) === tool)));
    return [
      benchCase.title,
      ...[subject, ...others].map((measurement) => figure(measurement?.seconds, 2)),
      figure(ratioOf(outcome), 2),
      figure(subject?.megabytes, 0),

      figure(duckdbOf(result)?.megabytes, 0),
      ...(showsTargets ? [figure(benchCase.target, 2), figure(benchCase.maxMegabytes, 0), verdictOf(outcome)] : []),
    ];
  });
  const times = ['kvagg', ...tools].map((tool) => `${tool}, s`);
  const targets = showsTargets ? ['Target', 'Limit, MB', 'Verdict'] : [];
  return table(['Job', ...times, 'Ratio', 'kvagg, MB', 'DuckDB, MB', ...targets], rows);
}

function geometricMean(outcomes: Outcome[]): string {
  const ratios = outcomes.filter(({ group }) => group.isWorkload).flatMap((outcome) => ratioOf(outcome) ?? []);
  if (ratios.length === 0) return '';
  const mean = Math.exp(ratios.reduce((sum, ratio) => sum + Math.log(ratio), 0) / ratios.length);
  const which = ratios.length === WORKLOADS.length ? 'all' : `${ratios.length} of the`;
  const wins = ratios.filter((ratio) => ratio < 1).length;
  return `Over ${which} ${WORKLOADS.length} workloads, the geometric mean of the ratios is **${mean.toFixed(2)}**, and kvagg is the fastest on ${wins}.`;
}

/** Targets are for those who tune kvagg, so the docs leave them out. */
export function summary(outcomes: Outcome[], showsTargets: boolean): string {
  const headings = [...new Set(outcomes.map(({ group }) => group.heading))];
  return paragraphs(
    headings.flatMap((heading) => {
      const section = outcomes.filter(({ group }) => group.heading === heading);
      return [`### ${heading}`, geometricMean(section), summaryTable(section, showsTargets)];
    }),
  );
}
