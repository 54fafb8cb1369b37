import type { Config } from '../config/config';
import type { Content } from '../dialects/shared/catalog/contents';
import { ignoreMatcher } from '../ingot/ignore';
import { displayName } from '../ingot/names';

/**
 * Tells what is the project's from what `ignore` names, an administrator installed, or a neighbour keeps in another
 * schema. `made` has the names of what migrations create, which would fail on meeting it, unless it is `tolerated`.
 */
export function isProjects(
  config: Config,
  made: ReadonlySet<string> = new Set(),
  tolerated: ReadonlySet<string> = new Set(),
): (content: Content) => boolean {
  const ignores = ignoreMatcher(config);
  return (content) => {
    if (!content.replaceable) return false;
    const name = displayName(content);
    // A schema or an extension may serve a neighbour too.
    if (ignores(content) || content.origin === 'installed') return made.has(name) && !tolerated.has(name);
    return config.schema === undefined || content.schema === undefined || made.has(name);
  };
}
