import type { Inspector } from '../../inspector';
import { openPostgresNormaliser } from '../normaliser/open';
import { POSTGRES_SCRATCH } from '../scratch';
import { readPostgresCatalog } from './read';

export const INSPECTOR: Inspector = {
  read: readPostgresCatalog,
  normaliser: openPostgresNormaliser,
  scratch: POSTGRES_SCRATCH,
  inheritedCollation: async () => undefined,
  forcingForeignKey: (statements) => statements,
};
