import type { CreateResult, Creation } from '../migrations/generation/create-result';
import type { Output } from './output';

const MARKS = {
  create: ['+', 'green'],
  alter: ['~', 'yellow'],
  rename: ['>', 'cyan'],
  drop: ['-', 'red'],
} as const;

const MOST_CHANGES_LISTED = 30;

export function printCreation(result: CreateResult, output: Output): void {
  for (const warning of result.warnings) output.warn(warning);
  if (result.status === 'no-change') return output.print('No changes: the migrations already match the entities.');

  const summary = summaryLines(result, output);
  if (result.status !== 'dry-run') {
    for (const line of summary) output.print(line);
    return printFiles(result, output);
  }
  // Only the SQL goes to standard output, so that it can be piped.
  output.note([...summary, 'Dry run: nothing was written.'].join('\n'));
  for (const direction of ['up', 'down'] as const) {
    if (result[direction].length === 0) continue;
    output.print(output.style.dim(`\n-- ${direction}`));
    for (const step of result[direction]) {
      const comment = step.kind === 'guard' ? `Must return no row: ${step.message}` : step.comment;
      if (comment) output.print(output.style.dim(comment.replace(/^/gm, '-- ')));
      output.print(`${step.sql};`);
    }
  }
}

export function summaryLines(result: Creation, output: Output): string[] {
  if (result.status === 'removed') return [`The entities are as they were before ${result.id}.`];
  return [...changeLines(result, output), ...hazardLines(result, output)];
}

export function printFiles(result: CreateResult, output: Output): void {
  const verb = result.status === 'removed' ? output.style.red('Removed') : output.style.green('Wrote');
  for (const file of result.status === 'no-change' ? [] : result.files) output.print(`${verb} ${output.path(file)}`);
}

export function creationJson(result: CreateResult, output: Output): object {
  const warnings = result.warnings.map((warning) => output.problemJson(warning));
  if (result.status === 'no-change') return { ...result, warnings };
  return { ...result, files: result.files.map((file) => output.path(file)), warnings };
}

function changeLines({ changes }: Creation, { style }: Output): string[] {
  // However long the list, no drop goes unlisted.
  const listed = changes.filter(({ action }, index) => index < MOST_CHANGES_LISTED || action === 'drop');
  const lines = listed.map(
    ({ action, description }) => `  ${style[MARKS[action][1]](MARKS[action][0])} ${description}`,
  );
  if (listed.length < changes.length) lines.push(style.dim(`  and ${changes.length - listed.length} more`));
  return lines.length > 0 ? [...lines, ''] : [];
}

function hazardLines({ hazards }: Creation, { style }: Output): string[] {
  const lines = hazards.flatMap(({ kind, message, safer }) => [
    `${style[kind === 'data-loss' ? 'red' : 'yellow'](`${kind}:`)} ${message}`,
    ...(safer ? [style.dim(`  Safer: ${safer}`)] : []),
  ]);
  return lines.length > 0 ? [...lines, ''] : [];
}
