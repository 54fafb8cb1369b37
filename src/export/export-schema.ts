import { accessSync, constants, existsSync, mkdirSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import type { Config } from '../config/config';
import type { Ingot } from '../ingot/ingot';
import { openingOf } from '../sql/statement';
import { messageOf, UsageError, type Problem } from '../support/errors';
import { replaceFile } from '../support/replace-file';
import { csdlOf } from './csdl';
import { diagramOf } from './diagram/diagram';
import { mermaidOf } from './diagram/mermaid';
import { EXPORT_FORMATS, type ExportFormat } from './formats';
import { schemaJson } from './schema-json';
import { fromDatabase, fromEntities, type SchemaSource } from './schema-source';

export interface ExportOptions {
  readonly format: ExportFormat;
  /** Read the database instead of the entities. */
  readonly db?: boolean;
  /** A file to write, from the working folder. */
  readonly out?: string;
  /** Is told which database is read. */
  readonly onConnect?: (label: string) => void;
}

export interface ExportResult {
  readonly content: string;
  /** Absolute, if one was written. */
  readonly file?: string;
  readonly warnings: readonly Problem[];
}

export async function exportSchema(
  config: Config,
  { format, db, out, onConnect }: ExportOptions,
): Promise<ExportResult> {
  if (!EXPORT_FORMATS.includes(format)) {
    throw new UsageError(`there is no export format "${format}".`, {
      hint: `Choose from ${EXPORT_FORMATS.join(', ')}.`,
    });
  }
  const source = await (db ? fromDatabase(config, onConnect) : fromEntities(config));
  const content = await documentOf(source, format, config);
  const warnings = [...source.warnings, ...(format === 'sql' ? [] : tablesOnlyInSql(source.ingot, config))];
  return { content, file: out === undefined ? undefined : write(out, content), warnings };
}

function tablesOnlyInSql({ sqlObjects }: Ingot, { dialect }: Config): Problem[] {
  const createsTable = (sql: string): boolean => {
    const { verb, kind } = openingOf(sql, dialect.capabilities.quoting);
    return verb === 'create' && kind.endsWith('table');
  };
  const tables = sqlObjects.filter(({ up, bookkeeping }) => !bookkeeping && up.some(createsTable));
  const names = tables.map(({ name }) => name).join(', ');
  return tables.length > 0
    ? [{ message: `only --format sql can show tables that are kept as raw SQL: ${names}.` }]
    : [];
}

async function documentOf(
  { name, ingot, models }: SchemaSource,
  format: ExportFormat,
  config: Config,
): Promise<string> {
  switch (format) {
    case 'sql': {
      const { creationStatements } = await import('../migrations/generation/creation');
      const { scriptBlocks } = await config.dialect.scripts();
      return `${scriptBlocks(await creationStatements(ingot, config), config.schema).join('\n\n')}\n`;
    }
    case 'json':
      return jsonText(schemaJson(name, ingot, config.dialect.types.format));
    case 'mermaid':
      return mermaidOf(diagramOf(ingot));
    case 'svg':
      return (await import('./diagram/svg')).svgOf(diagramOf(ingot));
    case 'csdl':
      return jsonText(csdlOf(models));
  }
}

function jsonText(document: object): string {
  return `${JSON.stringify(document, null, 2)}\n`;
}

function write(out: string, content: string): string {
  const file = resolve(out);
  try {
    mkdirSync(dirname(file), { recursive: true });
    if (existsSync(file)) accessSync(file, constants.W_OK);
    replaceFile(file, content);
    return file;
  } catch (cause) {
    throw new UsageError(`cannot write "${out}": ${messageOf(cause)}.`, {
      hint: 'Nothing was written. Name a file that you may write, on a disk that has room.',
      cause,
    });
  }
}
