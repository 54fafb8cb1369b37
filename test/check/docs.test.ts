import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { FINDING_CODES } from '../../src/check/finding';
import { generate } from '../branches/helpers';
import { createOfflineProject, REPOSITORY } from '../support';
import { col, id, table, varchar } from '../support/source';

const page = (name) => readFileSync(join(REPOSITORY, 'docs', name), 'utf8');

test('docs/guides/ci.md explains each finding code, and no other', () => {
  const [, section] = page('guides/ci.md').split('## Findings');
  expect(section.match(/(?<=^\| `)[a-z-]+/gm)).toEqual([...FINDING_CODES]);
});

test('docs/internals/formats.md shows a patch as it is written', async () => {
  const project = createOfflineProject();
  const initial = await generate(project, 'initial', table('people', [id, col('fax', { dataType: 'TEXT' })]));
  const { files } = await generate(project, 'add-phone', table('people', [id, col('phone', varchar(20))]));
  expect(page('internals/formats.md')).toContain(
    readFileSync(files[1], 'utf8').replace(initial.id, '20270103120000_initial'),
  );
});
