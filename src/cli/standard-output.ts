import { writeFileSync } from 'node:fs';
import { Socket } from 'node:net';

/** Standard output, which knows whether all that was written to it has arrived. */
export class StandardOutput {
  private failure?: NodeJS.ErrnoException;
  private readonly send = process.stdout.write.bind(process.stdout);

  constructor() {
    // It is no reason to abandon a migration.
    process.stdout.on('error', (error) => (this.failure ??= error));
  }

  write(text: string): void {
    if (this.failure) return;
    if (process.stdout instanceof Socket) return void this.send(text, (error) => (this.failure ??= error ?? undefined));
    // Node's stream for a file drops the rest of a write that the disk took only in part.
    try {
      writeFileSync(1, Buffer.from(text));
    } catch (error) {
      this.failure = error as Error;
    }
  }

  /** Resolves, once all has left the process, to why the output is incomplete, if it is. */
  async flush(): Promise<string | undefined> {
    if (process.stdout instanceof Socket && process.stdout.writableLength > 0)
      await new Promise((resolve) => this.send('', resolve));
    // A write's callback comes a tick after the write.
    await new Promise(setImmediate);
    // A reader that leaves early, as `head` does, has had all that it wanted.
    if (this.failure?.code === 'EPIPE') return undefined;
    return this.failure && `the output is incomplete: ${this.failure.message}`;
  }
}
