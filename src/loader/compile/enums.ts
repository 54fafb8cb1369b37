import type { ESTree } from 'rolldown/utils';
import { parseCompiled } from './oxc';
import { nodesIn, rootName, type Edit } from './syntax-tree';

/**
 * oxc takes an enum member whose value it cannot see for a number, and maps that value back to the name, as in
 * `E[E["A"] = value] = "A"`. These edits do that only where the value is no string.
 */
export function mendEnums(code: string): Edit[] {
  const values = code.split('"] = ').slice(1);
  if (values.every((value) => '"0123456789'.includes(value.charAt(0)))) return [];
  return nodesIn(parseCompiled(code).program).flatMap((node): Edit[] => {
    const outer = node.type === 'ExpressionStatement' ? memberAssignment(node.expression) : undefined;
    const inner = outer && memberAssignment(outer.member.property);
    if (!outer || !inner || rootName(outer.member) !== rootName(inner.member)) return [];
    const [key, name] = [inner.member.property, outer.value];
    if (key.type !== 'Literal' || name.type !== 'Literal' || key.value !== name.value) return [];
    const { start, end } = outer.member.property;
    const member = code.slice(inner.member.start, inner.member.end);
    return [
      [node.start, start, 'if (typeof ('],
      [end, end, `) !== "string") ${code.slice(node.start, start)}${member}`],
    ];
  });
}

function memberAssignment(node: ESTree.Node): { member: ESTree.MemberExpression; value: ESTree.Node } | undefined {
  const isOne = node.type === 'AssignmentExpression' && node.left.type === 'MemberExpression';
  return isOne ? { member: node.left as ESTree.MemberExpression, value: node.right } : undefined;
}
