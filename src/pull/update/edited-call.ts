import { Node, SyntaxKind, ts, type CallExpression } from 'ts-morph';
import { printCall, printInline } from '../source/print';
import { Code, isOptions, type Call, type Options, type Value } from '../source/syntax';

/** A call in the user's source, whose arguments can be changed like any data. What is not changed keeps its text. */
export class EditedCall implements Call {
  args: Value[];
  name: string;
  private readonly originalArgs: string;

  constructor(
    readonly node: CallExpression,
    /** As orm-cli exports it, whatever the file calls it. */
    readonly originalName: string,
  ) {
    this.name = originalName;
    this.args = node.getArguments().map(readValue);
    this.originalArgs = this.printedArgs();
  }

  get isRenamed(): boolean {
    return this.name !== this.originalName;
  }

  get isChanged(): boolean {
    return this.isRenamed || this.printedArgs() !== this.originalArgs;
  }

  /** The argument that holds the options, made if need be. */
  options(position = 0): Options {
    return (this.args[position] = asOptions(this.args[position]));
  }

  /** `taken` is how much stands before the call on its line. */
  print(margin: string, taken: number): string {
    const name = this.isRenamed ? this.name : this.node.getExpression().getText();
    return printCall(' '.repeat(taken), { name, args: this.prunedArgs() }, margin).slice(taken);
  }

  /** The comments between the options, which printing would lose. */
  comments(): string[] {
    const text = this.node.getSourceFile().getFullText();
    const found = new Map<number, string>();
    const visit = (node: ts.Node): void => {
      if (node.pos > this.node.getPos()) {
        const ranges = [ts.getTrailingCommentRanges(text, node.pos), ts.getLeadingCommentRanges(text, node.pos)];
        for (const { pos, end } of ranges.flatMap((each) => each ?? [])) found.set(pos, text.slice(pos, end));
      }
      if (TAKEN_APART.has(node.kind) || node === this.node.compilerNode) node.getChildren().forEach(visit);
    };
    visit(this.node.compilerNode);
    return [...found.values()];
  }

  private printedArgs(): string {
    return printInline(this.prunedArgs());
  }

  private prunedArgs(): Value[] {
    const args = this.args.map(withoutEmptyOptions);
    return args.slice(0, args.findLastIndex((each) => each !== undefined) + 1);
  }
}

const TAKEN_APART: ReadonlySet<SyntaxKind> = new Set([
  SyntaxKind.SyntaxList,
  SyntaxKind.ObjectLiteralExpression,
  SyntaxKind.ArrayLiteralExpression,
  SyntaxKind.PropertyAssignment,
]);

/** The `options` inside some options, made if need be. */
export function innerOptions(outer: Options): Options {
  return (outer.options = asOptions(outer.options));
}

/** Sets the options in which `after` differs from `before`. */
export function applyChanges(target: Options, before: Options, after: Options): void {
  for (const key of changedKeys(before, after)) target[key] = after[key];
}

export function changedKeys(before: Options, after: Options): string[] {
  return Object.keys({ ...before, ...after }).filter((key) => printInline(before[key]) !== printInline(after[key]));
}

function asOptions(value: Value): Options {
  if (isOptions(value)) return value;
  if (!(value instanceof Code)) return {};
  return { [`...${value.text}`]: new Code(`...${value.text}`) };
}

function withoutEmptyOptions(value: Value): Value {
  if (!isOptions(value)) return value;
  const pruned = { ...value, ...('options' in value && { options: withoutEmptyOptions(value.options) }) };
  return Object.values(pruned).some((each) => each !== undefined) ? pruned : undefined;
}

function readValue(node: Node): Value {
  if (Node.isArrayLiteralExpression(node)) return node.getElements().map(readValue);
  if (!Node.isObjectLiteralExpression(node)) return new Code(node.getText());
  const fields = node.getProperties().map((field): [string, Value] => {
    if (Node.isShorthandPropertyAssignment(field)) return [field.getName(), new Code(field.getText())];
    if (Node.isPropertyAssignment(field)) {
      const key = field.getNameNode();
      const name = Node.isStringLiteral(key) ? key.getLiteralText() : key.getText();
      if (!Node.isComputedPropertyName(key)) return [name, readValue(field.getInitializerOrThrow())];
    }
    return [`...${field.getText()}`, new Code(field.getText())];
  });
  return Object.fromEntries(fields);
}
