import type { Run } from './run';

/** `closing` travels with the COMMIT, which saves a round trip. */
export async function inTransaction(
  { session, executor }: Run,
  work: () => Promise<void>,
  closing: readonly string[] = [],
): Promise<void> {
  await session.query(executor.begin);
  try {
    await work();
    await session.query([...closing, 'COMMIT'].join(';\n'));
  } catch (error) {
    // If this fails too, the connection is gone, and the server rolls back by itself.
    await session.query('ROLLBACK').catch(() => undefined);
    throw error;
  }
}
