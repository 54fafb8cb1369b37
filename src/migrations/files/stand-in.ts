import { MigrationError } from '../../support/errors';
import type { MigrationDatabase } from '../migration';

/** Stands in for the manager or query runner of a library that is not there. */
export function standIn(db: MigrationDatabase): object {
  const runner: object = new Proxy(db, {
    get(_, member) {
      if (member === 'query') return db.query;
      if (member === 'manager') return runner;
      if (typeof member === 'symbol' || member === 'then') return undefined;
      throw new MigrationError(
        `it uses \`${member}\`, but a migration in the older class form can only call \`query\`, unless it is TypeORM's and that is installed.`,
      );
    },
  });
  return runner;
}
