import { withConnection } from '../../src/dialects/shared/connection/driver';
import { compareDatabase } from '../../src/drift/compare-database';
import { loadSchema } from '../../src/entities/load-schema';
import { creationStatements } from '../../src/migrations/generation/creation';
import { createProject } from '../support';
import { code } from '../support/source';

/** Builds the entities' schema, and compares the database with them after each hand-made change. */
export async function built(engine, source, ...settings) {
  // Not every account may make every setting.
  const project = await createProject(engine, {}, { administrator: settings.length > 0 });
  project.entities(source);
  const config = await project.config();
  const { ingot } = await loadSchema(config);
  await withConnection(config, async (connection) => {
    for (const sql of [...settings, ...(await creationStatements(ingot, config))]) await connection.query(sql);
  });
  const compare = (url = config.url) =>
    withConnection({ ...config, url }, (connection) => compareDatabase(connection, config, ingot));
  let known = [];
  async function newDriftAfter(...statements) {
    await project.db.run(...statements);
    const all = (await compare()).differences.map(
      ({ key, expected, found }) => `${found ? (expected ? '~' : '+') : '-'}${key}`,
    );
    const fresh = all.filter((each) => !known.includes(each));
    known = all;
    return fresh;
  }
  return { db: project.db, compare, newDriftAfter };
}

export const sql = (text) => code(`sql\`${text}\``);
export const define = (kind, options) =>
  `export const ${options.name.replace(/\W/g, '_')}_${kind} = define${kind}(${JSON.stringify(options)});`;

export const NONE = { differences: [], notCompared: [] };
