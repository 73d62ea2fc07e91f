import { type ChildProcess, spawn } from 'node:child_process';
import { closeSync, openSync, readFileSync } from 'node:fs';

const STOP_GRACE_MS = 5000;

/** A server that runs in the foreground as our child, and so can be stopped by its process id. */
export class Daemon {
  private readonly child: ChildProcess;
  private readonly ended: Promise<void>;
  private spawnError = '';
  hasEnded = false;

  constructor(
    readonly command: string[],
    private readonly logFile: string,
    env: NodeJS.ProcessEnv,
  ) {
    const log = openSync(logFile, 'w');
    // With setpriv, the kernel stops the daemon even if the test run is killed before its teardown.
    this.child = spawn('setpriv', ['--pdeathsig', 'TERM', ...command], { env, stdio: ['ignore', log, log] });
    closeSync(log);
    this.child.on('error', (error) => {
      this.spawnError = error.message;
    });
    this.ended = new Promise((resolve) => {
      this.child.on('close', () => {
        this.hasEnded = true;
        resolve();
      });
    });
  }

  log(): string {
    return `--- ${this.command.join(' ')}\n${this.spawnError}${readFileSync(this.logFile, 'utf8')}`;
  }

  async stop(): Promise<void> {
    this.child.kill('SIGTERM');
    const deadline = setTimeout(() => this.child.kill('SIGKILL'), STOP_GRACE_MS);
    await this.ended;
    clearTimeout(deadline);
  }
}
