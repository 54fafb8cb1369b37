/** A module's exports. */
export type Namespace = Record<string, unknown>;

/** What `import` sees of a CommonJS module's `module.exports`. */
export function namespaceOf(exported: unknown): Namespace {
  if (Object(exported) !== exported) return { default: exported };
  const exports = exported as Namespace;
  const hasOwnDefault =
    (exports.__esModule || Reflect.get(exports, Symbol.toStringTag) === 'Module') && exports.default;
  if (hasOwnDefault) return exports;
  return new Proxy(exports, { get: (target, name) => (name === 'default' ? target : Reflect.get(target, name)) });
}

/** In an import cycle, a binding that is not initialised yet reads as undefined, as it does in CommonJS. */
export function defineBinding(target: object, name: string, read: () => unknown): void {
  const get = (): unknown => {
    try {
      return read();
    } catch (error) {
      if ((error as Error).name === 'ReferenceError') return undefined;
      throw error;
    }
  };
  Object.defineProperty(target, name, { get, enumerable: true, configurable: true });
}
