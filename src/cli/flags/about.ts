import { version } from '../../../package.json';
import { type FlagGroup, sets } from '../flag';
import { choiceOf } from '../values';

export const SHELLS = ['bash', 'zsh', 'fish'] as const;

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
    {
      name: 'completion',
      argument: 'SHELL',
      help: 'print the completion script for bash, zsh or fish',
      completes: SHELLS,
      apply: own((text) => {
        const shell = choiceOf('completion', text, SHELLS);
        return { answer: async () => (await import('../completion/scripts')).SCRIPTS[shell] };
      }),
    },
    { name: 'version', short: 'V', help: 'print the version', apply: own({ answer: async () => `${version}\n` }) },
  ],
};
