import { mkdirSync, realpathSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { REPOSITORY, type Project } from '../support';

const IMPORTED = /(?<=@)[A-Z]\w+(?=\()|\b(?:EntitySchema|DefaultNamingStrategy|DataSource|BaseEntity)\b/g;

/** `version` names one of our development dependencies. */
export function install(project: Project, version = 'typeorm'): Project {
  mkdirSync(project.path('node_modules'), { recursive: true });
  symlinkSync(realpathSync(join(REPOSITORY, 'node_modules', version)), project.path('node_modules/typeorm'));
  return project;
}

/** On the source's first line, so that its lines keep their numbers. */
export function withImports(source: string): string {
  return `import { ${[...new Set(source.match(IMPORTED))].join(', ')} } from 'typeorm'; ${source}`;
}
