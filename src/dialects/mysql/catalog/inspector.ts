import type { Inspector } from '../../shared/catalog/inspector';
import { openMysqlNormaliser } from '../normaliser/open';
import { MYSQL_CONTENTS } from './contents';
import { readMysqlCatalog } from './read';
import { MYSQL_SCRATCH } from './scratch';

export const INSPECTOR: Inspector = {
  read: readMysqlCatalog,
  normaliser: openMysqlNormaliser,
  scratch: MYSQL_SCRATCH,
  contents: MYSQL_CONTENTS,
  async inheritedCollation(connection) {
    const [row] = await connection.query<{ own: string; usual: string }>(
      'SELECT @@collation_database AS own, @@collation_server AS usual',
    );
    return row?.own === row?.usual ? undefined : row?.own;
  },
  // Dumps are loaded like this, so a key may refer to a table that is not there.
  forcingForeignKey: (statements) => ['SET foreign_key_checks = 0', ...statements, 'SET foreign_key_checks = 1'],
};
