/** Any class, abstract ones and those with required constructor parameters included. */
export type EntityClass<Instance = object> = abstract new (...args: never[]) => Instance;

/** One use of a decorator, as written. Nothing is checked until the entities are read, and then all at once. */
export interface Annotation {
  /** The package that the decorator belongs to. */
  readonly vocabulary: string;
  readonly decorator: string;
  readonly args: readonly unknown[];
  /** The class, or under standard decorators its metadata object. */
  readonly owner: object;
  readonly property?: string;
}

/** Works on a class and on a property, as a legacy and as a standard decorator. */
export type Decorator = (target: unknown, key?: string | symbol | { readonly kind: string }) => void;

interface Registry {
  readonly annotations: WeakMap<object, Annotation[]>;
  readonly listeners: Set<(declared: object) => void>;
}

// Global, because a package of shared entities may bring its own copy of orm-cli.
const globals = globalThis as { [key: symbol]: Registry | undefined };
const registry = (globals[Symbol.for('orm-cli.registry.v1')] ??= { annotations: new WeakMap(), listeners: new Set() });

// Standard decorators on fields can reach their class only through this, which compilers use if it exists.
const METADATA = ((Symbol as { metadata?: symbol }).metadata ??= Symbol.for('Symbol.metadata'));

/** A decorator that records its own use. */
export function annotator(vocabulary: string, decorator: string, args: readonly unknown[]): Decorator {
  return (target, key) => {
    const context = typeof key === 'object' ? (key as DecoratorContext) : undefined;
    const isClass = typeof target === 'function' && (!context || context.kind === 'class');
    const owner = context ? context.metadata : isClass ? target : (target as object).constructor;
    if (!owner) throw new Error(`@${decorator} needs decorator metadata: TypeScript 5.2, or experimentalDecorators.`);
    const name = context ? (isClass ? undefined : context.name) : key;
    const annotation = { vocabulary, decorator, args, owner, property: name === undefined ? name : String(name) };
    const known = registry.annotations.get(owner);
    if (known) known.push(annotation);
    else registry.annotations.set(owner, [annotation]);
    if (context ? isClass : !known) announce(context ? (target as object) : owner);
  };
}

/** A class's own annotations, in the order of their application: members first, and stacked ones from the bottom up. */
export function annotationsOf(entity: object): readonly Annotation[] {
  const metadata = Object.hasOwn(entity, METADATA) ? (Reflect.get(entity, METADATA) as object) : entity;
  return registry.annotations.get(entity) ?? registry.annotations.get(metadata) ?? [];
}

/** A class and its bases, the furthest base first. */
export function lineageOf(entity: EntityClass): EntityClass[] {
  const base = Object.getPrototypeOf(entity) as EntityClass | null;
  return base === null || base === (Function.prototype as unknown) ? [entity] : [...lineageOf(base), entity];
}

/** Tells the listeners of a decorated class or a definition, so that one that is not exported is still found. */
export function announce(declared: object): void {
  for (const listener of registry.listeners) listener(declared);
}

/** Returns a function that ends the listening. */
export function listen(listener: (declared: object) => void): () => void {
  registry.listeners.add(listener);
  return () => void registry.listeners.delete(listener);
}
