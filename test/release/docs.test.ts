import { join } from 'node:path';
import { Project, REPOSITORY } from '../support';
import { brokenLinks, pagesOf } from './links';
import { walkThrough } from './walk-through';

test.each(pagesOf(REPOSITORY))('the links of %s lead somewhere', (name) => {
  expect(brokenLinks(join(REPOSITORY, name))).toEqual([]);
});

test.each(['README.md', 'docs/tutorial.md'])('%s shows what happens', (page) => {
  expect(String(walkThrough(page, new Project()))).toContain('npx orm-cli migrate dev');
});

test('docs/guides/migration-files.md shows what happens', async () => {
  const project = new Project();
  await project.cli('init', '--yes');
  project.remove('entities/user.ts');
  expect(walkThrough('docs/guides/migration-files.md', project)).toContain('npx orm-cli check --replay');
});
