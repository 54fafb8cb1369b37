import type { Dialect } from '../../dialects/dialect';
import type { Conventions } from '../../dialects/shared/schema/conventions';
import type { ResolvedType, TypeSystem } from '../../dialects/shared/schema/type-system';
import type { Capabilities } from '../../ingot/capabilities';
import type { QualifiedName } from '../../ingot/ingot';
import { entryOf } from '../../support/collections';
import type { Report } from '../report';

export interface LowerOptions {
  readonly dialect: Dialect;
  /** The default schema. */
  readonly schema?: string;
  /** Those whose privileges are managed. */
  readonly roles?: readonly string[];
  /** Whether an object is someone else's to manage. */
  readonly isIgnored?: (name: QualifiedName) => boolean;
}

/** What every stage of lowering needs. */
export interface Context {
  readonly dialect: Dialect;
  readonly capabilities: Capabilities;
  readonly conventions: Conventions;
  readonly types: TypeSystem;
  readonly report: Report;
  isIgnored(name: QualifiedName): boolean;
  /** The name alone, without a schema that is the default one. */
  qualify(name: QualifiedName): QualifiedName;
}

export function contextFor({ dialect, schema: given, isIgnored = () => false }: LowerOptions, report: Report): Context {
  const { conventions } = dialect;
  const home = given ?? conventions.defaultSchema;
  return {
    dialect,
    capabilities: dialect.capabilities,
    conventions,
    types: remembering(dialect.types),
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
