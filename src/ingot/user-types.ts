import { Cursor } from '../sql/cursor';
import type { ColumnDefault, ColumnType } from './column';
import type { QualifiedName } from './ingot';
import { sameName } from './names';
import type { Check } from './table';

/** What a domain or a field holds. An enum is named in text here, like any type that the engine lacks. */
export interface Typed {
  readonly type: ColumnType;
  /** Absent for the type's own. */
  readonly collation?: string;
}

export interface Domain extends QualifiedName, Typed {
  readonly required?: true;
  /** Spelt out even where it is that of the domain beneath, of which the server takes a copy. */
  readonly default?: ColumnDefault;
  /** In the order of their names, which is the one that the server tests them in. */
  readonly checks?: readonly Check[];
  readonly comment?: string;
}

export interface Field extends Typed {
  readonly name: string;
}

export interface Composite extends QualifiedName {
  readonly fields: readonly Field[];
  readonly comment?: string;
}

export function byName({ name: left }: { readonly name: string }, { name: right }: { readonly name: string }): number {
  return left < right ? -1 : Number(left > right);
}

/** As a domain holds them. */
export function sortedChecks(checks: readonly Check[]): Domain['checks'] {
  return checks.length > 0 ? checks.toSorted(byName) : undefined;
}

/** The one among `named` that a type is, or is an array of. */
export function namedBy<Named extends QualifiedName>(type: ColumnType, named: readonly Named[]): Named | undefined {
  if (named.length === 0) return undefined;
  const [name, schema] = Cursor.over(type.name, 'standard')
    .name()
    .map(({ value }) => value)
    .reverse();
  const namesakes = named.filter((each) => each.name === name);
  // The search path may hold further schemas.
  return namesakes.find((each) => each.schema === schema) ?? namesakes.find((each) => !each.schema || !schema);
}

/** The domain that another is a restriction of. */
export function parentOf(domain: Domain, domains: readonly Domain[]): Domain | undefined {
  const others = domains.filter((each) => !sameName(each, domain));
  return domain.type.array ? undefined : namedBy(domain.type, others);
}

/** A domain, the one beneath it, and so on. */
export function lineageOf(domain: Domain, domains: readonly Domain[]): Domain[] {
  const lineage = new Set([domain]);
  for (const each of lineage) lineage.add(parentOf(each, domains) ?? each);
  return [...lineage];
}
