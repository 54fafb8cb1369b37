import { parse } from '../../../loader/compile/oxc';
import { applyEdits, calledName, nodesIn, type Edit } from '../../../loader/compile/syntax-tree';

/** The second argument of `@mapping`, where it was a class's name. */
export interface DeferredTarget {
  readonly deferred: () => unknown;
}

/** `@mapping(type, Pet)` may name a class that is declared further down, so the name is read only later. */
export function deferMappingTargets(source: string, file: string): string {
  if (!source.includes('hibernatets') || !source.includes('mapping')) return source;
  const edits = nodesIn(parse(file, source)).flatMap((node): Edit[] => {
    const call = node.type === 'Decorator' ? node.expression : undefined;
    const target = call?.type === 'CallExpression' && calledName(call) === 'mapping' ? call.arguments[1] : undefined;
    if (target?.type !== 'Identifier' && target?.type !== 'MemberExpression') return [];
    return [[target.start, target.end, `{ deferred: () => ${source.slice(target.start, target.end)} }`]];
  });
  return applyEdits(source, edits);
}
