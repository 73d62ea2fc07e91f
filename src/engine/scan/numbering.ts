import { Plan } from '../../ops/plan';
import type { Job } from '../job';

/** Whether the job reads `FNR` or `NR`, which only a reader that began at the start can count. */
export function numbersRecords({ query, valueFormat }: Job): boolean {
  if (!JSON.stringify(query).includes('NR')) return false;
  return new Plan(query, valueFormat, 0).columns.fields.some(({ name }) => name === 'FNR' || name === 'NR');
}
