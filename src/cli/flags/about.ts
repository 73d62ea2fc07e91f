import { version } from '../../../package.json';
import { type FlagGroup, sets } from '../flag';

const own = sets((invocation) => invocation);

export const about: FlagGroup = {
  title: 'About',
  flags: [
    {
      name: 'help',
      short: 'h',
      help: 'print this help',
      apply: own({ answer: async () => (await import('../help')).fullHelp() }),
    },
    { name: 'version', short: 'V', help: 'print the version', apply: own({ answer: async () => `${version}\n` }) },
  ],
};
