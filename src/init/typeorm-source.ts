import type { ESTree } from 'rolldown/utils';
import { parse } from '../loader/compile/oxc';
import { calledName, nodesIn, rootName } from '../loader/compile/syntax-tree';

/** A property of any object in the file. */
export interface Option {
  readonly key: string | undefined;
  /** Its value, where that is a string. */
  readonly text: string | undefined;
  /** The environment variable that its value reads. */
  readonly variable: string | undefined;
}

/** What a file of a TypeORM project shows without being run. */
export interface TypeOrmSource {
  readonly hasEntity: boolean;
  readonly hasMigration: boolean;
  /** One that a function makes, as in a NestJS provider, is not there when the file has loaded. */
  readonly givesDataSource: boolean;
  readonly givesOptions: boolean;
  readonly mentionsOptions: boolean;
  readonly options: readonly Option[];
}

const ENTITY_DECORATORS = new Set<string | undefined>(['Entity', 'ViewEntity', 'ChildEntity']);
const OPTIONS_TYPES = ['DataSourceOptions', 'ConnectionOptions', 'TypeOrmModuleOptions'];

export function readTypeOrmSource(file: string, text: string): TypeOrmSource {
  const isJson = file.endsWith('.json');
  const program = isJson ? parse(`${file}.js`, `(${text}\n)`) : parse(file, text);
  const nodes = nodesIn(program);
  const names = nodes.flatMap((node) => (node.type === 'Identifier' ? [node.name] : []));
  const exports = names.includes('exports') || program.body.some(({ type }) => type.startsWith('Export'));
  return {
    hasEntity: nodes.some((node) =>
      node.type === 'Decorator' ? ENTITY_DECORATORS.has(calledName(node.expression)) : creates(node, 'EntitySchema'),
    ),
    hasMigration: nodes.some(isMigration),
    givesDataSource: exports && program.body.flatMap(valuesOf).some((value) => creates(core(value), 'DataSource')),
    givesOptions: program.body.some(declaresOptions),
    mentionsOptions: isJson || names.some((name) => isOptionsType(name)) || nodes.some(configuresNest),
    options: nodes.flatMap((node) => (node.type === 'Property' && !node.shorthand ? [optionOf(node)] : [])),
  };
}

function optionOf({ key, value }: { key: ESTree.Node; value: ESTree.Node }): Option {
  const variable = nodesIn(value)
    .map(variableOf)
    .find((name) => name && /^[A-Z][A-Z\d_]*$/.test(name));
  const isNested = value.type === 'ObjectExpression' || value.type === 'ArrayExpression';
  return { key: textOf(key) ?? calledName(key), text: textOf(core(value)), variable: isNested ? undefined : variable };
}

/** Of `env.NAME`, `env['NAME']` and `config.get('NAME')`. */
function variableOf(node: ESTree.Node): string | undefined {
  if (node.type === 'CallExpression')
    return calledName(node)?.startsWith('get') ? textOf(node.arguments[0]) : undefined;
  if (node.type !== 'MemberExpression' || calledName(node.object) !== 'env') return undefined;
  return node.computed ? textOf(node.property) : calledName(node);
}

function textOf(node: ESTree.Node | undefined): string | undefined {
  if (node?.type === 'TemplateLiteral') return node.quasis[0]?.value.cooked ?? undefined;
  return node?.type === 'Literal' && typeof node.value === 'string' ? node.value : undefined;
}

/** What a top-level statement declares, assigns or exports. */
function valuesOf(node: ESTree.Node): ESTree.Node[] {
  if (node.type === 'ExportDefaultDeclaration') return [node.declaration];
  if (node.type === 'ExportNamedDeclaration') return node.declaration ? valuesOf(node.declaration) : [];
  if (node.type === 'VariableDeclaration') return node.declarations.flatMap(({ init }) => init ?? []);
  const expression = node.type === 'ExpressionStatement' ? node.expression : undefined;
  return expression?.type === 'AssignmentExpression' ? [expression.right] : [];
}

/** The `a` of `await a.initialize()` and of `a as B`. */
function core(node: ESTree.Node): ESTree.Node {
  if (node.type === 'AwaitExpression') return core(node.argument);
  if (node.type === 'CallExpression' && node.callee.type === 'MemberExpression') return core(node.callee.object);
  return node.type === 'TSAsExpression' || node.type === 'TSSatisfiesExpression' ? core(node.expression) : node;
}

function declaresOptions(statement: ESTree.Node): boolean {
  if (!valuesOf(statement).some((value) => core(value).type === 'ObjectExpression')) return false;
  if (statement.type === 'ExportDefaultDeclaration' || statement.type === 'ExpressionStatement') return true;
  return nodesIn(statement).some((node) => node.type === 'TSTypeReference' && isOptionsType(calledName(node.typeName)));
}

function isOptionsType(name: string | undefined): boolean {
  return OPTIONS_TYPES.some((type) => name?.endsWith(type));
}

function configuresNest(node: ESTree.Node): boolean {
  return rootName(node) === 'TypeOrmModule' && Boolean(calledName(node)?.startsWith('forRoot'));
}

function creates(node: ESTree.Node, className: string): boolean {
  return node.type === 'NewExpression' && calledName(node.callee) === className;
}

function isMigration(node: ESTree.Node): boolean {
  if (node.type === 'TSClassImplements') return calledName(node.expression) === 'MigrationInterface';
  const [first] = node.type === 'MethodDefinition' && calledName(node.key) === 'up' ? node.value.params : [];
  return first?.type === 'Identifier' && first.name === 'queryRunner';
}
