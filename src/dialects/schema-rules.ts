import type { DialectName } from './dialect';
import { MARIADB_RULES, MYSQL_RULES } from './mysql/rules';
import { POSTGRES_RULES } from './postgres/rules';
import type { SchemaRules } from './rules';

export type { SchemaRules } from './rules';

const RULES: Record<DialectName, SchemaRules> = {
  postgres: POSTGRES_RULES,
  mysql: MYSQL_RULES,
  mariadb: MARIADB_RULES,
};

export function schemaRulesFor(dialect: DialectName): SchemaRules {
  return RULES[dialect];
}
