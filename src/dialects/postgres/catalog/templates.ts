import { DatabaseError } from '../../../support/errors';
import type { Templates } from '../../shared/catalog/scratch';
import { quoteName, quoteText } from '../quote';

const NO_SUCH_DATABASE = '3D000';

export const POSTGRES_TEMPLATES: Templates = {
  async copy(connection, template, name) {
    try {
      await connection.query(`CREATE DATABASE ${quoteName(name)} TEMPLATE ${quoteName(template)}`);
      return true;
    } catch (error) {
      if (error instanceof DatabaseError && error.server.sqlState === NO_SUCH_DATABASE) return false;
      throw error;
    }
  },

  async publish(connection, draft, template) {
    await connection.query(`ALTER DATABASE ${quoteName(draft)} ALLOW_CONNECTIONS false`);
    // A pooler keeps its session after we have left, and a database that is in use cannot be renamed or copied.
    await connection.query(`
      SELECT pg_terminate_backend(pid) FROM pg_stat_activity
      WHERE datname = ${quoteText(draft)} AND usename = session_user`);
    await connection.query(`ALTER DATABASE ${quoteName(draft)} RENAME TO ${quoteName(template)}`);
  },
};
