import { loadModules } from '../../src/loader/load-modules';
import { createOfflineProject } from '../support';

export function projectWith(files) {
  const project = createOfflineProject();
  for (const [name, content] of Object.entries(files)) project.write(name, content);
  return project;
}

export const main = async (project) => (await loadModules([project.path('main.ts')], { root: project.dir }))[0];
export const load = (files) => main(projectWith(files));

export async function failure(files) {
  const project = projectWith(files);
  const { message, location } = await main(project).then(
    () => ({ message: 'it loaded', location: { file: '' } }),
    (error) => error,
  );
  return `${location.file.slice(project.dir.length + 1)}:${location.line} ${message}`;
}
