import { capabilitiesOf, type DialectName } from '../../dialects/dialect';
import { schemaRulesFor, type SchemaRules } from '../../dialects/schema-rules';
import { typeSystemFor, type ResolvedType, type TypeSystem } from '../../dialects/type-system';
import type { Capabilities } from '../../ingot/capabilities';
import type { QualifiedName } from '../../ingot/ingot';
import { entryOf } from '../../support/collections';
import type { Report } from '../report';

export interface FinishOptions {
  readonly dialect: DialectName;
  /** The default schema. */
  readonly schema?: string;
  /** Whether an object is someone else's to manage. */
  readonly isIgnored?: (name: QualifiedName) => boolean;
}

/** What every stage of finishing needs. */
export interface Context {
  readonly dialect: DialectName;
  readonly capabilities: Capabilities;
  readonly rules: SchemaRules;
  readonly types: TypeSystem;
  readonly report: Report;
  isIgnored(name: QualifiedName): boolean;
  /** The name alone, without a schema that is the default one. */
  qualify(name: QualifiedName): QualifiedName;
}

export function contextFor(
  { dialect, schema: given, isIgnored = () => false }: FinishOptions,
  report: Report,
): Context {
  const rules = schemaRulesFor(dialect);
  const home = given ?? rules.defaultSchema;
  return {
    dialect,
    capabilities: capabilitiesOf(dialect),
    rules,
    types: remembering(typeSystemFor(dialect)),
    report,
    isIgnored,
    qualify: ({ schema, name }) => (schema === undefined || schema === home ? { name } : { schema, name }),
  };
}

/** Thousands of columns share a few dozen types. */
function remembering(types: TypeSystem): TypeSystem {
  const known = new Map<string, ResolvedType>();
  return { ...types, resolve: (written) => entryOf(known, JSON.stringify(written), () => types.resolve(written)) };
}
