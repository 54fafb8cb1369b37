import { existsSync } from 'node:fs';
import type { ESTree } from 'rolldown/utils';
import { parse } from '../../loader/compile/oxc';
import { calledName, lineAt, nodesIn } from '../../loader/compile/syntax-tree';
import type { SourceLocation } from '../../support/errors';
import { readTextFile } from '../../support/text-file';
import type { Direction, LoadedMigration, RunnableMigration } from './step';

const STEP_METHODS = new Set<string | undefined>(['sql', 'guard', 'run', 'align']);

/** A check may ask about each of a thousand steps. */
const parsed = new WeakMap<RunnableMigration, { source: string; nodes: readonly ESTree.Node[] }>();

/** Where a step is written. It has a line if its method lists the steps plainly: no loop, no helper. */
export function locateStep(migration: LoadedMigration, direction: Direction, index: number): SourceLocation;
export function locateStep(
  migration: RunnableMigration,
  direction: Direction,
  index: number,
): SourceLocation | undefined;
export function locateStep(
  migration: RunnableMigration,
  direction: Direction,
  index: number,
): SourceLocation | undefined {
  const { file } = migration;
  if (file === undefined) return undefined;
  const { source, nodes } = parsed.get(migration) ?? read(file);
  parsed.set(migration, { source, nodes });
  const calls = nodes.flatMap((node) => bodyOf(node, direction)).flatMap(stepsIn);
  const call = calls.length === migration[direction].length ? calls[index] : undefined;
  return call ? { file, line: lineAt(source, call.start) } : { file };
}

function read(file: string): { source: string; nodes: ESTree.Node[] } {
  const source = existsSync(file) ? readTextFile(file) : '';
  return { source, nodes: nodesIn(parse(file, source)).filter((node) => 'key' in node) };
}

function bodyOf(node: ESTree.Node, method: string): readonly ESTree.Node[] {
  const isMember = node.type === 'MethodDefinition' || node.type === 'Property' || node.type === 'PropertyDefinition';
  const value = isMember && calledName(node.key) === method ? node.value : null;
  const body = value?.type === 'FunctionExpression' || value?.type === 'ArrowFunctionExpression' ? value.body : null;
  return body?.type === 'BlockStatement' ? body.body : [];
}

function stepsIn(statement: ESTree.Node): ESTree.Node[] {
  const call = statement.type === 'ExpressionStatement' ? statement.expression : undefined;
  if (call?.type !== 'CallExpression') return [];
  const [list] = calledName(call) === 'together' ? call.arguments : [];
  if (list?.type === 'ArrowFunctionExpression' && list.body.type === 'BlockStatement')
    return list.body.body.flatMap(stepsIn);
  return STEP_METHODS.has(calledName(call)) ? [statement] : [];
}
