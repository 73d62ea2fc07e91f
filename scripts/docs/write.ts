import { writeFileSync } from 'node:fs';
import { GENERATED } from './generated';
import { terminalPicture } from './picture';

for (const [path, text] of Object.entries(GENERATED)) writeFileSync(path, text);
writeFileSync('docs/terminal.svg', terminalPicture());
