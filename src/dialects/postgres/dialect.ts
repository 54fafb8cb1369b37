import type { Dialect } from '../dialect';
import { POSTGRES } from './capabilities';
import { quoteName, quoteText } from './quote';
import { POSTGRES_CONVENTIONS } from './schema/conventions';
import { POSTGRES_TYPES } from './schema/types';
import { valueRangeOf } from './schema/value-ranges';

export const postgres: Dialect = {
  name: 'postgres',
  family: 'postgres',
  schemes: ['postgres', 'postgresql'],
  sampleUrl: 'postgres://user:password@localhost:5432/database',
  capabilities: POSTGRES,
  types: POSTGRES_TYPES,
  conventions: POSTGRES_CONVENTIONS,
  quoteName,
  quoteText,
  quoteDate: (date) => quoteText(date.toISOString()),
  valueRangeOf,
  ddl: async () => (await import('./ddl/changes')).DDL,
  driver: () => import('./connection/connect'),
  runtime: async () => (await import('./running/runtime')).postgresRuntime,
  inspector: async () => (await import('./catalog/inspector')).INSPECTOR,
  scripts: async () => (await import('./scripts/scripts')).SCRIPTS,
  lifters: async () => (await import('./objects/lifters')).LIFTERS,
};
