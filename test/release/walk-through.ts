// Follows a page of the manual as its reader would. These blocks count:
//   console   `$ command` lines, each followed by its whole output
//   sh        its `npx orm-cli` lines, which must succeed
//   ts        a file to save, if its first line is `// path`; one to compare, if that is `// path, as generated`
//   diff      `--- path`, then the lines to replace
import { spawnSync, type SpawnSyncReturns } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { EXECUTABLE, REPOSITORY, type Project } from '../support';

/** Times differ from run to run. */
const timeless = (text: string): string =>
  text
    .replace(/\d{14}_/g, 'TIME_')
    .replace(/\d{4}-\d\d-\d\d \d\d:\d\d:\d\d/g, 'TIME')
    .replace(/\([\d.]+ m?s\)/g, '(TIME)')
    .trimEnd();

/** Returns the commands that it ran. */
export function walkThrough(page: string, project: Project): string[] {
  const commands: string[] = [];
  const run = (command: string, shown?: string): void => {
    const { stdout, status } = shell(command, project);
    if (shown !== undefined) expect(timeless(stdout)).toBe(timeless(shown));
    expect({ command, stdout, failed: status !== 0 }).toEqual({
      command,
      stdout,
      failed: /^error:/m.test(shown ?? ''),
    });
    commands.push(command);
  };

  for (const [, language, text] of readFileSync(join(REPOSITORY, page), 'utf8').matchAll(/^```(\w*)\n([^]*?)^```/gm)) {
    if (language === 'ts') saveOrCompare(text, project);
    if (language === 'diff') applyDiff(text, project);
    if (language === 'sh') for (const [command] of text.matchAll(/^npx orm-cli[^#\n]*[^#\s]/gm)) run(command);
    if (language === 'console')
      for (const [, command, shown] of text.matchAll(/^\$ (.*)\n((?:(?!\$ ).*\n)*)/gm)) run(command, shown);
  }
  return commands;
}

/** With both streams on one pipe, so that lines come in the order in which a terminal shows them. */
function shell(command: string, project: Project): SpawnSyncReturns<string> {
  const script = `${command.replace(/^npx orm-cli/, '"$0" "$1"')} 2>&1`;
  return spawnSync('sh', ['-c', script, process.execPath, EXECUTABLE], {
    cwd: project.dir,
    env: { ...process.env, ...project.env },
    encoding: 'utf8',
  });
}

function saveOrCompare(text: string, project: Project): void {
  const [, path, generated, source] = /^\/\/ (\S+\.ts)(, as generated)?\n([^]*)/.exec(text) ?? [];
  if (path === undefined) throw new Error(`This block names no file:\n${text}`);
  const existing = project.migrationFiles().find((file) => timeless(file) === timeless(path));
  if (generated) expect(timeless(project.read(existing ?? path))).toBe(timeless(source));
  else project.write(existing ?? path, source);
}

function applyDiff(text: string, project: Project): void {
  const [header, ...lines] = text.trimEnd().split('\n');
  const path = header.replace('--- ', '');
  const [before, after] = ['+', '-'].map((other) =>
    lines.flatMap((line) => (line.startsWith(other) ? [] : line.slice(1))).join('\n'),
  );
  expect(project.read(path)).toContain(before);
  project.write(path, project.read(path).replace(before, after));
}
