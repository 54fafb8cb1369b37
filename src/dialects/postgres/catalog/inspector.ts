import type { Inspector } from '../../shared/catalog/inspector';
import { openPostgresNormaliser } from '../normaliser/open';
import { readPostgresCatalog } from './read';
import { POSTGRES_SCRATCH } from './scratch';

export const INSPECTOR: Inspector = {
  read: readPostgresCatalog,
  normaliser: openPostgresNormaliser,
  scratch: POSTGRES_SCRATCH,
  inheritedCollation: async () => undefined,
  forcingForeignKey: (statements) => statements,
};
