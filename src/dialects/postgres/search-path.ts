import { quoteNames } from './quote';

/** `public` stays on the path, since that is where a database's extensions usually are. */
export function searchPath(schema: string): string {
  return quoteNames([...new Set([schema, 'public'])]);
}
