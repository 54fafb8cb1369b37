import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { createProject, describeEngines, POSTGRES, REPOSITORY } from '../support';
import { expectToCompile, pull, pulled } from './helpers';

function examples(page, language) {
  const text = readFileSync(join(REPOSITORY, 'docs', page), 'utf8');
  return [...text.matchAll(new RegExp(`^\`\`\`${language}\n([^]*?)^\`\`\``, 'gm'))].map(([, code]) => code);
}

describeEngines('the examples of docs/reference/entities.md', (engine) => {
  test('compile, build their schema, and are left alone by a pull', async () => {
    const project = await createProject(engine);
    const sources = ['entities', 'types']
      .flatMap((page) => examples(`reference/${page}.md`, 'ts'))
      .filter((code) => engine === 'postgres' || !/AS RANGE|defineDomain/.test(code));
    sources.forEach((code, i) => project.write(`entities/example${i}.ts`, code));
    expectToCompile(project);
    await project.deploy();
    expect((await pull(project)).fileChanges).toEqual([]);
  });
});

describeEngines(
  'docs/guides/adopting.md',
  (engine) => {
    test('shows what is written, and how to record a change that was made by hand', async () => {
      const project = await pulled(engine, examples('guides/adopting.md', 'sql'));
      expect(project.read('entities/order-item.ts')).toBe(examples('guides/adopting.md', 'ts').at(-1));
      await project.cli('db:baseline');
      await project.db.run('ALTER TABLE customers ADD name text');
      for (const line of examples('guides/adopting.md', 'sh').at(-1).trim().split('\n')) {
        await project.cli(...line.split(' ').slice(2));
      }
      await project.cli('check', '--db');
    });
  },
  POSTGRES,
);
