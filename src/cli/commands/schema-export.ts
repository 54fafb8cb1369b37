import { EXPORT_FORMATS, type ExportFormat } from '../../export/formats';
import { UsageError } from '../../support/errors';
import type { CommandDefinition } from '../command';

interface Options {
  readonly format: ExportFormat;
  readonly db?: boolean;
  readonly out?: string;
  readonly url?: string;
}

export const schemaExportCommand: CommandDefinition<Options> = {
  name: 'schema:export',
  summary: 'write the schema as SQL, JSON, a diagram or CSDL',
  options: [
    { flags: '--format <name>', description: 'what to write', choices: EXPORT_FORMATS, required: true },
    { flags: '--db', description: 'read the database instead of the entities' },
    { flags: '--out <file>', description: 'write this file instead of printing' },
  ],
  connects: true,
  examples: [
    ['schema:export --format sql --out schema.sql', 'a script that builds the schema'],
    ['schema:export --format svg --db --out schema.svg', 'a diagram of the database as it is'],
  ],

  async run({ config, output }, { format, db, out, url }) {
    if (url !== undefined && !db) {
      throw new UsageError('--url names a database, but without --db the entities are exported.', {
        hint: 'Add --db, or leave --url out.',
      });
    }
    const { exportSchema } = await import('../../export/export-schema');
    const onConnect = (label: string): void => output.database(label);
    const { content, file, warnings } = await exportSchema(await config(), { format, db, out, onConnect });

    for (const warning of warnings) output.warn(warning);
    output.print(file === undefined ? content.trimEnd() : `Wrote ${output.path(file)}`);
    const result = file === undefined ? { content } : { file: output.path(file) };
    return { json: { format, ...result, warnings: warnings.map((warning) => output.problemJson(warning)) } };
  },
};
