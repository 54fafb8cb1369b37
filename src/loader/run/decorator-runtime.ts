import { OrmError } from '../../support/errors';
import { peek } from './namespace';
import { placeholderOrigin } from './placeholders';

type Decorator = (...args: unknown[]) => unknown;

/** What `reflect-metadata` adds to `Reflect`, if the project loads it. */
interface MetadataApi {
  metadata?(key: string, value: unknown): Decorator;
  getMetadata?(key: string, target: object, property: string): unknown;
}

const designTypes = new WeakMap<object, Map<unknown, unknown>>();

/** The constructor that stands for a property's TypeScript type, where its compiler recorded that. */
export function designTypeOf(prototype: object, property: string): unknown {
  return (
    designTypes.get(prototype)?.get(property) ??
    (Reflect as MetadataApi).getMetadata?.('design:type', prototype, property)
  );
}

/** What compiled code calls to apply decorators. */
export const DECORATOR_RUNTIME = {
  /** For a class: decorators and the class. For a member also its key, and `null` for a method's descriptor. */
  decorate(
    decorators: readonly (Decorator | undefined)[],
    target: object,
    key?: string,
    descriptor?: unknown,
  ): unknown {
    let result = key === undefined ? target : descriptor;
    if (key !== undefined && descriptor === null) result = Object.getOwnPropertyDescriptor(target, key);
    for (let i = decorators.length - 1; i >= 0; i--) {
      const decorator = decorators[i];
      const replacement = decorator && apply(decorator, key === undefined ? [result] : [target, key, result]);
      if (replacement && placeholderOrigin(replacement) === undefined) result = replacement;
    }
    if (key !== undefined && typeof result === 'object' && result) Object.defineProperty(target, key, result);
    return result;
  },

  decorateParam:
    (index: number, decorator: Decorator): Decorator =>
    (target, key) =>
      void decorator(target, key, index),

  decorateMetadata,

  /** The name may be that of an interface, or of a class that is declared further down or in an import cycle. */
  decorateNamedType: (name: string, read: () => unknown): Decorator =>
    decorateMetadata(name, peek(read, name === 'design:paramtypes' ? [] : Object)),
};

function decorateMetadata(name: string, value: unknown): Decorator {
  return (target, key) => {
    const type = name === 'design:type' ? asConstructor(value) : value;
    if (name === 'design:type') {
      const types = designTypes.get(target as object) ?? new Map<unknown, unknown>();
      designTypes.set(target as object, types.set(key, type));
    }
    (Reflect as MetadataApi).metadata?.(name, type)(target, key);
  };
}

// A file compiled by itself cannot know that a name is an enum or its member, whose type TypeScript gives as its values'.
function asConstructor(type: unknown): unknown {
  if (typeof type === 'string') return String;
  if (typeof type === 'number') return Number;
  if (typeof type !== 'object' || type === null) return type;
  return Object.values(type).some((value) => typeof value === 'number') ? Number : String;
}

// A standard decorator of a package's trips over the legacy arguments. It gets a context then, and changes nothing.
function apply(decorator: Decorator, legacy: readonly unknown[]): unknown {
  try {
    return decorator(...legacy);
  } catch (error) {
    if (error instanceof OrmError || decorator.length !== 2) throw error;
    const [target, name, descriptor] = legacy as [{ name: string }, string?, PropertyDescriptor?];
    const kind = name === undefined ? 'class' : descriptor ? 'method' : 'field';
    const context = {
      kind,
      name: name ?? target.name,
      static: false,
      private: false,
      metadata: {},
      addInitializer() {},
    };
    try {
      decorator(kind === 'class' ? target : descriptor?.value, context);
      return undefined;
    } catch {
      throw error;
    }
  }
}
