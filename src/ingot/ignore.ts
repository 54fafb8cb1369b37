import type { QualifiedName } from './ingot';
import { displayName } from './names';

interface Ignoring {
  readonly ignore: readonly string[];
  /** The default one. */
  readonly schema?: string;
}

/** Whether `ignore` has a pattern for an object's name, with or without its schema. `*` and `?` are wildcards. */
export function ignoreMatcher({ ignore, schema }: Ignoring): (name: QualifiedName) => boolean {
  if (ignore.length === 0) return () => false;
  const sources = ignore.map((each) =>
    each
      .replace(/[.+^${}()|[\]\\]/g, '\\$&')
      .replaceAll('*', '.*')
      .replaceAll('?', '.'),
  );
  const pattern = new RegExp(`^(?:${sources.join('|')})$`, 's');
  return (name) =>
    pattern.test(name.name) || pattern.test(displayName({ ...name, schema: name.schema ?? schema ?? 'public' }));
}
