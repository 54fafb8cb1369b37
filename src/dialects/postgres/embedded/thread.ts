import { setTimeout as sleep } from 'node:timers/promises';
import { Worker } from 'node:worker_threads';
import { DatabaseError, messageOf } from '../../../support/errors';
import { packagePath } from '../../../support/package-root';
import { withAnswer } from '../../shared/connection/driver-answer';
import { toDatabaseError } from '../../shared/connection/driver-error';

export type Request =
  | { readonly kind: 'open'; readonly folder?: string }
  | { readonly kind: 'query'; readonly sql: string; readonly params: unknown[] }
  | { readonly kind: 'close' };

export interface Answer {
  readonly rows: unknown[];
  readonly command?: string;
  readonly rowCount?: number;
}

export type Reply = Answer | { readonly error: object };

interface Waiter {
  resolve(rows: unknown[]): void;
  reject(error: DatabaseError): void;
}

/** A statement that ends within this is spared, and its session with it. */
const GRACE_MS = 250;

/** PGlite blocks the thread that it runs on, where no signal would be heard. So it has one of its own. */
export class EmbeddedThread {
  private readonly worker = new Worker(packagePath('dist', 'embedded-worker.js'), { execArgv: [] });
  /** Replies come in the order of the requests. */
  private readonly waiters: Waiter[] = [];
  private ended?: DatabaseError;

  constructor() {
    this.worker.on('message', (reply: Reply) => {
      const waiter = this.waiters.shift();
      if (this.waiters.length === 0 && !this.ended) this.worker.unref();
      if ('rows' in reply) waiter?.resolve(withAnswer(reply.rows, reply));
      else waiter?.reject(toDatabaseError(reply.error));
    });
    this.worker.on('error', (error) => void this.end(`the embedded database failed: ${messageOf(error)}`));
    this.worker.on('exit', () => void this.end('the embedded database has stopped'));
  }

  async send(request: Request): Promise<unknown[]> {
    if (this.ended) throw this.ended;
    this.worker.postMessage(request, []);
    this.worker.ref();
    return new Promise((resolve, reject) => this.waiters.push({ resolve, reject }));
  }

  /** PGlite cannot cancel a statement, so this ends it as a crash would. The next start rolls its work back. */
  async cancel(): Promise<void> {
    const [running] = this.waiters;
    if (running === undefined) return;
    await sleep(GRACE_MS);
    if (this.waiters[0] === running) await this.end('the embedded database was stopped in mid-statement');
  }

  async close(): Promise<void> {
    await this.cancel();
    try {
      if (!this.ended) await this.send({ kind: 'close' });
    } finally {
      await this.end();
    }
  }

  /** Resolves once the thread can write no more. */
  async end(reason = 'the embedded database is closed'): Promise<void> {
    const ended = (this.ended ??= new DatabaseError(reason));
    const waiters = this.waiters.splice(0);
    this.worker.ref();
    await this.worker.terminate();
    for (const waiter of waiters) waiter.reject(ended);
  }
}
