/** A module's exports. */
export type Namespace = Record<string, unknown>;

/** What `import` sees of a CommonJS module's `module.exports`. */
export function namespaceOf(exported: unknown): Namespace {
  if (Object(exported) !== exported) return { default: exported };
  const exports = exported as Namespace;
  const hasOwnDefault =
    (exports.__esModule || Reflect.get(exports, Symbol.toStringTag) === 'Module') && exports.default !== undefined;
  if (hasOwnDefault) return exports;
  return new Proxy(exports, { get: (target, name) => (name === 'default' ? target : Reflect.get(target, name)) });
}

let peeking = false;

/** Whether a binding is being read only to see what it holds, so that nothing hangs on its being undefined. */
export function isPeeking(): boolean {
  return peeking;
}

/** Reads bindings that may not be initialised yet. */
export function peek(read: () => unknown, otherwise?: unknown): unknown {
  const outer = peeking;
  peeking = true;
  try {
    return read();
  } catch (error) {
    if ((error as Error).name === 'ReferenceError') return otherwise;
    throw error;
  } finally {
    peeking = outer;
  }
}

/** In an import cycle, a binding that is not initialised yet reads as undefined, as it does in CommonJS. */
export function defineBinding(target: object, name: string, read: () => unknown): void {
  Object.defineProperty(target, name, { get: () => peek(read), enumerable: true, configurable: true });
}
