import type { Config } from '../config/config';
import type { Content } from '../dialects/shared/catalog/contents';
import { ignoreMatcher } from '../ingot/ignore';
import { displayName } from '../ingot/names';

/**
 * Tells what is the project's from what `ignore` names, an administrator installed, or a neighbour keeps in another
 * schema. `made` has the names of what migrations create.
 */
export function isProjects(config: Config, made: ReadonlySet<string> = new Set()): (content: Content) => boolean {
  const ignores = ignoreMatcher(config);
  return (content) => {
    if (!content.replaceable || ignores(content)) return false;
    const isAtHome = config.schema === undefined || content.schema === undefined;
    return (content.origin === 'own' && isAtHome) || made.has(displayName(content));
  };
}
