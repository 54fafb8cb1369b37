import { relative } from 'node:path';
import { loadSchema } from '../../src/entities/load-schema';
import { createOfflineProject } from '../support';

/** A source gets its imports and is entities/schema.ts; a map of files is written as it is. */
export function projectOf(source, engine = 'postgres', settings = {}) {
  const project = createOfflineProject(engine, settings);
  if (typeof source === 'string') project.entities(source);
  else for (const [name, content] of Object.entries(source)) project.write(name, content);
  return project;
}

export async function load(source, engine = 'postgres', settings = {}) {
  return loadSchema(await projectOf(source, engine, settings).config());
}

export async function tablesOf(source, engine = 'postgres', settings = {}) {
  const { ingot } = await load(source, engine, settings);
  return Object.fromEntries(ingot.tables.map((table) => [table.name, table]));
}

/** Each as `file:line message`. */
export async function errorsOf(source, engine = 'postgres', settings = {}) {
  const project = projectOf(source, engine, settings);
  try {
    await loadSchema(await project.config());
    return [];
  } catch (error) {
    if (error.code !== 'entities') throw error;
    const place = ({ file, line }) => `${relative(project.path('entities'), file)}:${line} `;
    return error.problems.map(({ message, location }) => `${location ? place(location) : ''}${message}`);
  }
}
