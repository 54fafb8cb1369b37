import type { EntityMetadata } from 'typeorm';
import type { Dialect } from '../../../dialects/dialect';
import type { QualifiedName } from '../../../ingot/ingot';
import type { Origin } from '../../draft';
import type { Report } from '../../report';
import { perEngine } from '../vocabulary';
import type { Settings } from './data-source';
import type { Metadata } from './metadata';

/** With the options that only 0.3 has. */
export type Column = EntityMetadata['columns'][number] & { readonly width?: number; readonly zerofill?: boolean };

/** What drafting needs beside an entity's own metadata. */
export interface Context extends Metadata, Pick<Dialect, 'quoteName' | 'quoteText'> {
  readonly dialect: Dialect;
  /** Which of its two drivers TypeORM uses. They differ in what they make of an option. */
  readonly isPostgres: boolean;
  /** The default schema. */
  readonly home?: string;
  readonly settings: Settings;
  readonly report: Report;
  /** A name as the server keeps it: PostgreSQL cuts a long one without a word. */
  kept(name: string): string;
  nameOf(entity: Pick<EntityMetadata, 'schema' | 'tableName'>): QualifiedName;
  quoteNames(names: readonly string[]): string;
  quoteTable(name: QualifiedName): string;
  /** Warns of an option that TypeORM passes over on this engine. To honour it would make TypeORM see a difference. */
  skip(origin: Origin, subject: string, option: string): void;
}

export function contextOf(
  metadata: Metadata,
  settings: Settings,
  { dialect, schema: given }: { dialect: Dialect; schema?: string },
  report: Report,
): Context {
  const isPostgres = perEngine(dialect, true, false);
  const { quoteName, quoteText } = dialect;
  const { label, defaultSchema } = dialect.conventions;
  const home = given ?? defaultSchema;
  const kept = (name: string): string => (isPostgres ? clipped(name, dialect.capabilities.maxNameLength) : name);
  return {
    ...metadata,
    dialect,
    isPostgres,
    home,
    settings,
    report,
    quoteName,
    quoteNames: (names) => names.map(quoteName).join(', '),
    quoteText,
    kept,
    nameOf: ({ schema, tableName }) =>
      isPostgres && schema && schema !== home ? { schema, name: kept(tableName) } : { name: kept(tableName) },
    quoteTable: ({ schema, name }) => (schema === undefined ? [name] : [schema, name]).map(quoteName).join('.'),
    skip: (origin, subject, option) =>
      report.warn(origin, `${subject}: TypeORM leaves out ${option} on ${label}, so migrations do too.`),
  };
}

export function clipped(name: string, bytes: number): string {
  if (Buffer.byteLength(name) <= bytes) return name;
  return name.slice(0, new TextEncoder().encodeInto(name, new Uint8Array(bytes)).read);
}
