import type { Dialect } from '../dialect';
import { POSTGRES } from './capabilities';
import { quoteName, quoteText } from './quote';
import { POSTGRES_RULES } from './rules';
import { POSTGRES_TYPES } from './types';
import { domainOf } from './value-domains';

export const postgres: Dialect = {
  name: 'postgres',
  family: 'postgres',
  schemes: ['postgres', 'postgresql'],
  sampleUrl: 'postgres://user:password@localhost:5432/database',
  capabilities: POSTGRES,
  types: POSTGRES_TYPES,
  conventions: POSTGRES_RULES,
  quoteName,
  quoteText,
  quoteDate: (date) => quoteText(date.toISOString()),
  valueRangeOf: domainOf,
  ddl: () => import('./ddl/changes'),
  driver: () => import('./connect'),
  runtime: async () => (await import('./executor')).postgresExecutor,
  inspector: async () => (await import('./catalog/inspector')).INSPECTOR,
  scripts: () => import('./script'),
};
