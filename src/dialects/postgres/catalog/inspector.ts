import type { Inspector } from '../../shared/catalog/inspector';
import { openPostgresNormaliser } from '../normaliser/open';
import { POSTGRES_CONTENTS } from './contents';
import { readPostgresCatalog } from './read';
import { POSTGRES_SCRATCH } from './scratch';

export const INSPECTOR: Inspector = {
  read: readPostgresCatalog,
  normaliser: openPostgresNormaliser,
  scratch: POSTGRES_SCRATCH,
  contents: POSTGRES_CONTENTS,
  inheritedCollation: async () => undefined,
  forcingForeignKey: (statements) => statements,
};
