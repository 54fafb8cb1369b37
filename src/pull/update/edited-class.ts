import { SyntaxKind, type ClassDeclaration, type PropertyDeclaration } from 'ts-morph';
import { annotationsOf, type Annotation } from '../../entities/annotations';
import type { Origin } from '../../entities/draft';
import { same } from '../../ingot/equality';
import { printDecorator, printProperty } from '../source/print';
import type { Call, PropertySource } from '../source/syntax';
import type { EditedCall } from './edited-call';
import type { EditedFile } from './edited-file';

/** The source of one entity. A property is named only where the class itself declares it. */
export class EditedClass {
  private readonly removed = new Set<EditedCall>();

  constructor(
    readonly file: EditedFile,
    private readonly node: ClassDeclaration,
    private readonly entity: object,
  ) {}

  get memberNames(): string[] {
    return [...this.node.getInstanceMembers()].map((member) => member.getName());
  }

  /** Its `@Table` or `@View`. */
  get head(): EditedCall | undefined {
    return this.decorators().find(({ name }) => name === 'Table' || name === 'View');
  }

  has(property: string): boolean {
    return this.property(property) !== undefined;
  }

  /** Whether it has a decorator with just these arguments. */
  declares({ name, args }: Call): boolean {
    return annotationsOf(this.entity).some((each) => each.decorator === name && same(each.args, args));
  }

  /** orm-cli's decorators on a property, or without one, on the class. */
  decorators(property?: string): EditedCall[] {
    const holder = property === undefined ? this.node : this.property(property);
    const calls = holder?.getDecorators().flatMap((each) => this.file.callAt(each.getCallExpression()) ?? []) ?? [];
    return calls.filter((call) => !this.removed.has(call));
  }

  /** The decorator that declared something, unless a base class or a decorator of the user's own did. */
  decoratorOf(origin: Origin | undefined): EditedCall | undefined {
    if (origin?.owner !== this.entity) return undefined;
    const { property, decorator } = origin;
    const applied = annotationsOf(this.entity).filter(
      (each) => each.property === property && each.decorator === decorator,
    );
    const holder = property === undefined ? this.node : this.property(property);
    const calls = holder?.getDecorators().map((each) => this.file.callAt(each.getCallExpression())) ?? [];
    const written = calls.filter((call) => call?.originalName === decorator);
    // Stacked decorators were applied from the bottom up.
    return written.length === applied.length ? written.at(-1 - applied.indexOf(origin as Annotation)) : undefined;
  }

  /** On the class, it goes above the `@Table`. */
  addDecorator(call: Call, property?: string): void {
    const holder = property === undefined ? this.head?.node.getParent() : this.property(property);
    if (!holder) return;
    this.file.imports.addCall(call);
    this.file.insertBefore(holder, printDecorator(call, this.file.marginOf(holder)));
  }

  removeDecorator(call: EditedCall): void {
    if (!this.removed.has(call)) this.file.removeDecorator(call);
    this.removed.add(call);
  }

  /** Puts it first, or after the last of these properties that the class has, or else after its last one. */
  addProperty(source: PropertySource, after: readonly string[] | 'first' = []): void {
    const properties = this.node.getProperties();
    const anchor =
      after === 'first'
        ? undefined
        : (properties.findLast((each) => after.includes(each.getName())) ?? properties.at(-1));
    const margin = anchor ? this.file.marginOf(anchor) : `${this.file.marginOf(this.node)}  `;
    const text = margin + printProperty(source, margin);
    const opening = this.node.getFirstChildByKindOrThrow(SyntaxKind.OpenBraceToken).getEnd();
    const position = anchor?.getTrailingCommentRanges().at(-1)?.getEnd() ?? anchor?.getEnd() ?? opening;
    this.file.imports.addProperty(source);
    this.file.replace(position, position, anchor ? `\n\n${text}` : `\n${text}\n`);
  }

  /**
   * Takes these decorators off a property. With the last one the property goes too, unless it has something of the
   * user's, or the class uses it. Returns whether it went.
   */
  strip(name: string, calls: readonly EditedCall[]): boolean {
    const property = this.property(name);
    if (!property) return false;
    const isBare = property.getDecorators().every((each) => {
      const call = this.file.callAt(each.getCallExpression());
      return call && (calls.includes(call) || this.removed.has(call));
    });
    if (!isBare || this.isWanted(property)) {
      for (const call of calls) this.removeDecorator(call);
      return false;
    }
    for (const call of calls) this.removed.add(call);
    const text = this.node.getSourceFile().getFullText();
    const isFirst = property === this.node.getMembers()[0];
    const blankLine = isFirst && text.startsWith('\n\n', property.getEnd()) ? 1 : 0;
    this.file.replace(text.slice(0, property.getStart()).trimEnd().length, property.getEnd() + blankLine, '');
    return true;
  }

  /** Gives `change` the property's written type, and writes what it returns. */
  retype(name: string, change: (written: string) => string): void {
    const type = this.property(name)?.getTypeNode();
    const changed = type && change(type.getText());
    if (changed && changed !== type.getText()) this.file.replace(type.getStart(), type.getEnd(), changed);
  }

  private property(name: string): PropertyDeclaration | undefined {
    return this.node
      .getProperties()
      .find((each) => !each.isStatic() && each.getName().replace(/^['"]|['"]$/g, '') === name);
  }

  private isWanted(property: PropertyDeclaration): boolean {
    const hasComment = [property, ...property.getDescendants()].some(
      (each) => each.getLeadingCommentRanges().length + each.getTrailingCommentRanges().length > 0,
    );
    const isUsed = this.node
      .getDescendantsOfKind(SyntaxKind.PropertyAccessExpression)
      .some((access) => access.getText() === `this.${property.getName()}`);
    return hasComment || isUsed || property.hasInitializer();
  }
}
