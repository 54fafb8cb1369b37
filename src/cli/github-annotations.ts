import { existsSync } from 'node:fs';
import { dirname, join, relative, sep } from 'node:path';
import type { Finding } from '../check/finding';
import { detailsOf } from './findings';
import { maskPasswords } from './mask';

/** A workflow command of GitHub Actions, which shows the finding at its line in a pull request. */
export function githubAnnotation(finding: Finding): string {
  const { severity, code, message, location } = finding;
  const properties = [
    location && `file=${escapeProperty(pathInRepository(location.file))}`,
    location?.line && `line=${location.line}`,
    `title=${escapeProperty(`orm-cli: ${code}`)}`,
  ];
  const text = maskPasswords([message, ...detailsOf(finding)].join('\n'));
  return `::${severity} ${properties.filter(Boolean).join(',')}::${escapeData(text)}`;
}

// GitHub matches paths from the repository's top, wherever in it the job runs.
function pathInRepository(file: string): string {
  let top = dirname(file);
  while (!existsSync(join(top, '.git')) && top !== dirname(top)) top = dirname(top);
  const base = top === dirname(top) ? (process.env.GITHUB_WORKSPACE ?? process.cwd()) : top;
  return relative(base, file).replaceAll(sep, '/');
}

function escapeData(text: string): string {
  return text.replace(/[%\r\n]/g, encodeURIComponent);
}

function escapeProperty(text: string): string {
  return text.replace(/[%\r\n:,]/g, encodeURIComponent);
}
