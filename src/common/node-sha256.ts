/** Node's crypto module takes milliseconds to load, so that waits for the first use. */
export const createSha256 = () => (require('node:crypto') as typeof import('node:crypto')).createHash('sha256');
