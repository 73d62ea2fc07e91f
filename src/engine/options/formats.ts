import { FORMATS } from '../../io/formats/registry';
import { OUTPUT_FORMATS } from '../../io/output/registry';

/** What `--from` and `--format` take, for the help and the reference. */
export const FORMAT_LISTS: { title: string; formats: readonly { name: string; help: string }[] }[] = [
  { title: 'Input formats', formats: FORMATS },
  { title: 'Output formats', formats: OUTPUT_FORMATS },
];
