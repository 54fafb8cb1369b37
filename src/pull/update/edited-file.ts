import { Node, SyntaxKind, type CallExpression, type SourceFile } from 'ts-morph';
import { entryOf } from '../../support/collections';
import { PACKAGE, type Imports } from '../source/imports';
import { EditedCall } from './edited-call';
import { updateImports } from './update-imports';

interface Splice {
  readonly start: number;
  readonly end: number;
  readonly text: string;
}

/** One of the user's files. Edits are collected against its first parse, and all else keeps every character. */
export class EditedFile {
  private readonly splices: Splice[] = [];
  private readonly calls = new Map<CallExpression, EditedCall>();
  private readonly text: string;

  constructor(
    readonly source: SourceFile,
    readonly imports: Imports,
  ) {
    this.text = source.getFullText();
  }

  /** Nothing, unless it calls something of orm-cli. */
  callAt(node: CallExpression | undefined): EditedCall | undefined {
    const name = node && this.exportedName(node.getExpression());
    return node && name ? entryOf(this.calls, node, () => new EditedCall(node, name)) : undefined;
  }

  callsOf(name: string): EditedCall[] {
    const all = this.source.getDescendantsOfKind(SyntaxKind.CallExpression).map((node) => this.callAt(node));
    return all.filter((call): call is EditedCall => call?.name === name);
  }

  /** The indentation of the line that a node starts on. */
  marginOf(node: Node): string {
    return /^[ \t]*/.exec(this.text.slice(node.getStartLinePos()))?.[0] ?? '';
  }

  replace(start: number, end: number, text: string): void {
    this.splices.push({ start, end, text });
  }

  /** Puts a line of its own before a node. */
  insertBefore(node: Node, text: string): void {
    this.replace(node.getStart(), node.getStart(), `${text}\n${this.marginOf(node)}`);
  }

  append(statement: string): void {
    const end = this.text.trimEnd().length;
    this.replace(end, end, `\n\n${statement}`);
  }

  /** Removes a decorator, but not the comments in it. */
  removeDecorator(call: EditedCall): void {
    const decorator = call.node.getParentOrThrow();
    const gap = /^\s*/.exec(this.text.slice(decorator.getEnd()))?.[0] ?? '';
    this.replace(decorator.getStart(), decorator.getEnd() + gap.length, this.commentLines(call, decorator));
  }

  /** Removes a statement, with the gap before it. Comments stay. */
  remove(node: Node): void {
    this.replace(this.text.slice(0, node.getStart()).trimEnd().length, node.getEnd(), '');
  }

  commentOut(node: Node): void {
    const margin = this.marginOf(node);
    const lines = node.getText().split('\n');
    const endsLine = /^[ \t]*(?:\/\/|\n|$)/.test(this.text.slice(node.getEnd()));
    const text = lines.map((line) => `// ${line}`.trimEnd()).join(`\n${margin}`);
    this.replace(node.getStart(), node.getEnd(), endsLine ? text : `${text}\n${margin}`);
  }

  /** The file's new text, or nothing if it is unchanged. No edit can follow. */
  finish(): string | undefined {
    for (const call of this.calls.values()) if (call.isChanged) this.reprint(call);
    let [edited, position] = ['', 0];
    // Insertions come before what is replaced at their place, and an edit inside what has gone is void.
    const isInsertion = ({ start, end }: Splice): number => Number(start === end);
    const ordered = this.splices.toSorted(
      (a, b) => a.start - b.start || isInsertion(b) - isInsertion(a) || b.end - a.end,
    );
    for (const { start, end, text } of ordered) {
      if (start < position) continue;
      edited += this.text.slice(position, start) + text;
      position = end;
    }
    edited += this.text.slice(position);
    return edited === this.text ? undefined : updateImports(this.source, edited, this.imports);
  }

  private reprint(call: EditedCall): void {
    const { node } = call;
    const holder = node.getFirstAncestor((each) => Node.isDecorator(each) || Node.isStatement(each)) ?? node;
    const margin = this.marginOf(node);
    const printed = call.print(margin, node.getStart() - node.getStartLinePos() - margin.length);
    const head = this.commentLines(call, holder) + this.text.slice(holder.getStart(), node.getStart());
    this.replace(holder.getStart(), node.getEnd(), head + printed);
    if (call.isRenamed) this.imports.addCall(call);
    else this.imports.addValue(call.args);
  }

  private commentLines(call: EditedCall, before: Node): string {
    const lines = call.comments().map((comment) => `${comment}\n${this.marginOf(before)}`);
    return lines.join('');
  }

  private exportedName(callee: Node): string | undefined {
    const [local, member] = callee.getText().split('.');
    for (const declaration of this.source.getImportDeclarations()) {
      if (declaration.getModuleSpecifierValue() !== PACKAGE) continue;
      if (member !== undefined && declaration.getNamespaceImport()?.getText() === local) return member;
      const named = declaration
        .getNamedImports()
        .find((each) => (each.getAliasNode() ?? each.getNameNode()).getText() === local);
      if (named && member === undefined) return named.getName();
    }
    return undefined;
  }
}
