import type { ESTree } from 'rolldown/utils';

/** Replaces a stretch of a text. */
export type Edit = readonly [start: number, end: number, text: string];

/** Each node of a tree, in the order of their starts. A stack of its own, since a chain of operators may be long. */
export function nodesIn(root: ESTree.Node): ESTree.Node[] {
  const nodes: ESTree.Node[] = [];
  const pending: object[] = [root];
  for (let value; (value = pending.pop());) {
    if ('type' in value) nodes.push(value as ESTree.Node);
    for (const child of Object.values(value)) if (typeof child === 'object' && child) pending.push(child);
  }
  return nodes.sort((a, b) => a.start - b.start);
}

/** The `b` of `b`, `a.b`, `b()` and `a.b()`. */
export function calledName(node: ESTree.Node): string | undefined {
  const callee = node.type === 'CallExpression' ? node.callee : node;
  const last = callee.type === 'MemberExpression' ? callee.property : callee;
  return last.type === 'Identifier' ? last.name : undefined;
}

/** The `a` of `a`, `a.b.c` and `a.b()`. */
export function rootName(start: ESTree.Node): string | undefined {
  for (let node = start; ; node = node.type === 'CallExpression' ? node.callee : node.object)
    if (node.type !== 'CallExpression' && node.type !== 'MemberExpression')
      return node.type === 'Identifier' ? node.name : undefined;
}

export function lineAt(text: string, offset: number): number {
  return text.slice(0, offset).split('\n').length;
}

/** The edits must not overlap. */
export function applyEdits(text: string, edits: readonly Edit[]): string {
  let [edited, copied] = ['', 0];
  for (const [start, end, replacement] of [...edits].sort((a, b) => a[0] - b[0] || a[1] - b[1])) {
    edited += text.slice(copied, start) + replacement;
    copied = end;
  }
  return edited + text.slice(copied);
}
