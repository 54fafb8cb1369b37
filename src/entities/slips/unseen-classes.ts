import type { ESTree } from 'rolldown/utils';
import { calledName, lineAt, nodesIn } from '../../loader/compile/syntax-tree';
import { groupBy } from '../../support/collections';
import type { Problem } from '../../support/errors';
import { isTypeOrmEntity } from '../adapters/typeorm/installed';
import { annotationsOf } from '../annotations';
import type { SchemaDraft } from '../draft';
import type { RanEntities } from '../run-entities';
import { isSilenced } from './silence';

const ENTITY_DECORATOR = /^(?:table|entity|view|viewentity)$/i;

const ADVICE = 'Import the decorators from orm-cli, or from a library that it reads, by the name of the package.';

/**
 * The decorated classes that no vocabulary has seen, as when a library is imported by a relative path. Beside real
 * entities only a decorator that looks like an entity's counts, since the files may hold an application's other classes.
 */
export function unseenClasses(files: readonly string[], drafts: readonly SchemaDraft[], ran: RanEntities): Problem[] {
  const drafted = drafts.flatMap(({ tables = [], views = [], queries = [] }) => [...tables, ...views, ...queries]);
  const entities = new Set<unknown>(drafted.map(({ entity }) => entity));
  const isSeen = (value: object): boolean =>
    entities.has(value) || annotationsOf(value).length > 0 || isTypeOrmEntity(value);
  const declared = groupBy(ran.fileOf.keys(), (value) => ran.fileOf.get(value));
  return files.flatMap((file) => {
    const values = [...new Set([file, ran.loader.realPath(file)])].flatMap((path) => declared.get(path) ?? []);
    const classes = values.filter((value) => typeof value === 'function');
    const seen = classes.filter(isSeen).map(({ name }) => name);
    return seen.length > 0 && seen.length === classes.length ? [] : unseenIn(file, seen, drafted.length === 0, ran);
  });
}

function unseenIn(
  file: string,
  seen: readonly string[],
  isAlone: boolean,
  { loader, sources }: RanEntities,
): Problem[] {
  const source = sources.get(loader.realPath(file)) ?? '';
  if (isAlone && seen.length === 0 && source.includes('__decorate')) {
    return [{ message: `this file has decorated classes, but no entity. ${ADVICE}`, location: { file } }];
  }
  if (!source.includes('@') || !source.includes('class')) return [];
  return nodesIn(loader.compiler.parse(file, source)).flatMap((node) => {
    if (node.type !== 'ClassDeclaration' || !node.id || seen.includes(node.id.name)) return [];
    const members = node.body.body.flatMap((member) => ('decorators' in member ? (member.decorators ?? []) : []));
    // One without its parentheses has a warning of its own.
    if (node.decorators.some((each) => marksEntity(each) && each.expression.type !== 'CallExpression')) return [];
    const decorator = node.decorators.find(marksEntity) ?? (isAlone ? [...node.decorators, ...members][0] : undefined);
    if (!decorator || isSilenced(source, decorator)) return [];
    const message = `class ${node.id.name} has @${calledName(decorator.expression) ?? '…'}, but is no entity, so it is left out. ${ADVICE}`;
    return { message, location: { file, line: lineAt(source, decorator.start) } };
  });
}

function marksEntity({ expression }: ESTree.Decorator): boolean {
  return ENTITY_DECORATOR.test(calledName(expression) ?? '');
}
