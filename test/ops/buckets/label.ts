import { createBucketer } from '../../../src/ops/buckets';

/** Labels text that lies between other digits, as a cell does in a block. A refusal gives `refused: ` and its reason. */
export function labeller(spec: string, options: { timeZone?: string; dateFormat?: string } = {}) {
  const bucketer = createBucketer(spec, options);
  return (text: string): string => {
    const bytes = Buffer.from(`9${text}99:00`);
    const label = bucketer.label(bytes, 1, bytes.length - 5);
    return typeof label === 'string' ? label : `refused: ${label.reason}`;
  };
}
