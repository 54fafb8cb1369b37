import type { Run } from './run';

/** Where transactions follow one another, each BEGIN travels with the COMMIT before it. */
export interface Chaining {
  /** The one before has begun this one. */
  readonly begun?: boolean;
  readonly beginsNext?: boolean;
  /** The caller began the transaction, which holds other work too, and commits it. */
  readonly shared?: boolean;
}

/** `closing` travels with the COMMIT, which saves a round trip. */
export async function inTransaction(
  { session, runtime }: Run,
  work: () => Promise<void>,
  closing: readonly string[] = [],
  { begun, beginsNext, shared }: Chaining = {},
): Promise<void> {
  if (shared) return work().then(async () => void (await session.query(closing.join(';\n'))));
  if (!begun) await session.query(runtime.begin);
  try {
    await work();
    await session.query([...closing, 'COMMIT', ...(beginsNext ? [runtime.begin] : [])].join(';\n'));
  } catch (error) {
    // If this fails too, the connection is gone, and the server rolls back by itself.
    await session.query('ROLLBACK').catch(() => undefined);
    throw error;
  }
}
