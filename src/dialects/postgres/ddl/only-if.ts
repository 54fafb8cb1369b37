import { quoteBody } from '../quote';

/** A statement that runs only where the condition holds. */
export function onlyIf(condition: string, sql: string, handler?: string): string {
  const line = `BEGIN IF ${condition} THEN ${sql}; END IF; END`;
  const lines = ['BEGIN', `  IF ${condition}`, `  THEN ${sql}; END IF;`, ...(handler ? [handler] : []), 'END'];
  return `DO ${quoteBody(!handler && line.length <= 100 ? line : lines.join('\n'))}`;
}
