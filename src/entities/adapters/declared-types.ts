import type { ESTree } from 'rolldown/utils';
import { isTypeScript } from '../../loader/resolve/find-file';
import { Resolver } from '../../loader/resolve/resolver';
import { entryOf } from '../../support/collections';
import { readTextFile } from '../../support/text-file';
import type { Sources } from './vocabulary';

/** `String`, `Number`, `Date` and their kin. */
type Constructor = { readonly name: string };

interface Annotated {
  readonly type: ESTree.TSType;
  readonly member: ESTree.PropertyDefinition | ESTree.AccessorProperty;
  readonly file: string;
}

const SQL_TYPES: Readonly<Partial<Record<string, string>>> = {
  String: 'varchar',
  Number: 'integer',
  BigInt: 'bigint',
  Boolean: 'boolean',
  Date: 'datetime',
  Buffer: 'blob',
};

const KEYWORDS: Readonly<Partial<Record<string, Constructor>>> = {
  TSStringKeyword: String,
  TSTemplateLiteralType: String,
  TSNumberKeyword: Number,
  TSBooleanKeyword: Boolean,
  TSBigIntKeyword: BigInt,
};

const PRIMITIVES: Readonly<Partial<Record<string, Constructor>>> = { string: String, number: Number, boolean: Boolean };
const GLOBALS: Readonly<Partial<Record<string, Constructor>>> = { String, Number, Boolean, Date, Buffer };
const ABSENT = /^TS(?:Null|Undefined|Never)Keyword$/;

/** What the syntax of a property's type makes certain. */
export interface DeclaredProperty {
  readonly text: string;
  /** Of the value, or of an array's items. */
  readonly element?: Constructor;
  readonly isArray: boolean;
  /** Absent where the type may admit null without naming it, or is optional. */
  readonly nulls?: 'named' | 'refused';
}

/** The portable SQL type for a property's TypeScript type. */
export function sqlTypeFor(declared: unknown): string | undefined {
  return typeof declared === 'function' ? SQL_TYPES[declared.name] : undefined;
}

/** Follows a property's type through aliases, enums and imports, as `tsc` does for decorator metadata. */
export class DeclaredTypes {
  private readonly parsed = new Map<string, ESTree.Program['body']>();
  private readonly texts = new Map<string, string>();
  private readonly resolver: Resolver;
  /** Counts the unions with null or undefined that were met, however deep in aliases. */
  private absences = 0;

  constructor(private readonly sources: Sources) {
    this.resolver = new Resolver(sources.root);
  }

  of(owner: { readonly name: string }, property: string): Constructor | undefined {
    const { type, file } = this.annotationOf(owner, property) ?? {};
    return type && file ? this.ofType(type, file, []) : undefined;
  }

  /** Nothing where the property has no annotation, or a library converts its values. */
  property(owner: { readonly name: string }, property: string): DeclaredProperty | undefined {
    const found = this.annotationOf(owner, property);
    if (!found) return undefined;
    const { type, member, file } = found;
    const source = this.sourceOf(file);
    if (/\b(?:transformer|converter)\b/.test(source.slice(member.start, member.key.start))) return undefined;
    const parts = type.type === 'TSUnionType' ? type.types : [type];
    const present = parts.filter((each) => !ABSENT.test(each.type));
    const isArray = present.every((each) => each.type === 'TSArrayType');
    const before = this.absences;
    const items = present.map((each) => (isArray && each.type === 'TSArrayType' ? each.elementType : each));
    const element = agreed(items.map((each) => this.ofType(each, file, [])));
    const { strict, strictNullChecks } = this.resolver.tsconfigOf(file);
    const isPlain = present.length === parts.length && !member.optional && (strictNullChecks ?? strict) !== false;
    const isRefused = isPlain && (isArray || (element !== undefined && this.absences === before));
    const nulls = parts.some((each) => each.type === 'TSNullKeyword') ? 'named' : isRefused ? 'refused' : undefined;
    return { text: source.slice(type.start, type.end).replace(/\s+/g, ' '), element, isArray, nulls };
  }

  private annotationOf(owner: { readonly name: string }, property: string): Annotated | undefined {
    const file = this.sources.fileOf.get(owner);
    if (file === undefined) return undefined;
    const classes = this.declarationsIn(file).flatMap((node) => (node.type === 'ClassDeclaration' ? [node] : []));
    const members = classes.filter(({ id }) => !id || id.name === owner.name).flatMap(({ body }) => body.body);
    const member = members.find((each) => 'key' in each && nameOf(each.key) === property);
    if (!member || !('key' in member && 'typeAnnotation' in member) || !member.typeAnnotation) return undefined;
    return { type: member.typeAnnotation.typeAnnotation, member, file };
  }

  private ofType(type: ESTree.TSType, file: string, trail: readonly string[]): Constructor | undefined {
    switch (type.type) {
      case 'TSParenthesizedType':
        return this.ofType(type.typeAnnotation, file, trail);
      case 'TSLiteralType':
        return ofLiteral(type.literal);
      case 'TSUnionType':
      case 'TSIntersectionType': {
        const present = type.types.filter((each) => !ABSENT.test(each.type));
        if (present.length < type.types.length) this.absences++;
        return agreed(present.map((each) => this.ofType(each, file, trail)));
      }
      case 'TSTypeOperator':
        return type.operator === 'keyof' ? String : undefined;
      case 'TSIndexedAccessType':
        return this.ofConstant(type.objectType, file);
      case 'TSTypeReference':
        return this.ofName(pathOf(type.typeName), file, trail);
      default:
        return KEYWORDS[type.type];
    }
  }

  /** `(typeof ROLES)[number]` and `(typeof Role)[keyof typeof Role]`, where the constant is in the same file. */
  private ofConstant(type: ESTree.TSType, file: string): Constructor | undefined {
    if (type.type === 'TSParenthesizedType') return this.ofConstant(type.typeAnnotation, file);
    if (type.type !== 'TSTypeQuery') return undefined;
    const variables = this.declarationsIn(file).flatMap((node) => ('declarations' in node ? node.declarations : []));
    const { init } = variables.find(({ id }) => nameOf(id) === nameOf(type.exprName)) ?? {};
    const value = init?.type === 'TSAsExpression' ? init.expression : init;
    if (value?.type === 'ArrayExpression') return agreed(value.elements.map(ofLiteral));
    if (value?.type !== 'ObjectExpression') return undefined;
    return agreed(value.properties.map((each) => (each.type === 'Property' ? ofLiteral(each.value) : undefined)));
  }

  private ofName([name = '', ...rest]: string[], file: string, outer: readonly string[]): Constructor | undefined {
    const step = `${file}\0${name}`;
    if (outer.includes(step)) return undefined;
    const trail = [...outer, step];
    const from = (specifier: string, path: string[]): Constructor | undefined => {
      const found = this.resolver.resolve(specifier, file);
      return found.kind === 'source' ? this.ofName(path, found.file, trail) : undefined;
    };
    for (const node of this.declarationsIn(file)) {
      if (node.type === 'TSTypeAliasDeclaration' && node.id.name === name)
        return this.ofType(node.typeAnnotation, file, trail);
      if (node.type === 'TSEnumDeclaration' && node.id.name === name)
        return agreed(node.body.members.map(({ initializer }) => ofLiteral(initializer) ?? Number));
      if (node.type === 'ImportDeclaration') {
        const specifier = node.specifiers.find(({ local }) => local.name === name);
        if (specifier?.type === 'ImportNamespaceSpecifier') return from(node.source.value, rest);
        const imported = specifier?.type === 'ImportSpecifier' ? nameOf(specifier.imported) : 'default';
        if (specifier) return from(node.source.value, [imported, ...rest]);
      }
      if (node.type === 'ExportNamedDeclaration') {
        const local = nameOf(node.specifiers.find(({ exported }) => nameOf(exported) === name)?.local);
        if (local && node.source) return from(node.source.value, [local, ...rest]);
        if (local && local !== name) return this.ofName([local, ...rest], file, trail);
      }
      if (node.type === 'ExportDefaultDeclaration' && name === 'default')
        return this.ofName([nameOf(node.declaration), ...rest], file, trail);
    }
    const barrels = this.declarationsIn(file).filter((node) => node.type === 'ExportAllDeclaration');
    return GLOBALS[name] ?? barrels.map(({ source }) => from(source.value, [name, ...rest])).find(Boolean);
  }

  private sourceOf(file: string): string {
    return entryOf(this.texts, file, () => readTextFile(file));
  }

  /** The top-level statements, with each exported declaration in its statement's place. */
  private declarationsIn(file: string): ESTree.Program['body'] {
    return entryOf(this.parsed, file, () => {
      const body = isTypeScript(file) ? this.sources.loader.compiler.parse(file, this.sourceOf(file)).body : [];
      return body.map((node) =>
        'declaration' in node && node.declaration?.type.endsWith('Declaration') ? node.declaration : node,
      ) as ESTree.Program['body'];
    });
  }
}

function agreed(types: readonly (Constructor | undefined)[]): Constructor | undefined {
  return new Set(types).size === 1 ? types[0] : undefined;
}

function ofLiteral(node: ESTree.Node | null): Constructor | undefined {
  if (node?.type === 'TemplateLiteral') return String;
  if (node?.type === 'UnaryExpression') return Number;
  return node?.type === 'Literal' ? PRIMITIVES[typeof node.value] : undefined;
}

function nameOf(node: ESTree.Node | undefined): string {
  if (node?.type === 'Identifier') return node.name;
  return node?.type === 'Literal' ? String(node.value) : '';
}

function pathOf(name: ESTree.TSTypeName): string[] {
  return name.type === 'TSQualifiedName' ? [...pathOf(name.left), name.right.name] : [nameOf(name)];
}
