import type { Config } from '../../config/config';
import { rendererFor } from '../../dialects/shared/ddl/renderer';
import type { Ingot } from '../../ingot/ingot';
import { planCreation } from '../../plan/planner';

/** The statements that build a schema from nothing, in order. */
export async function creationStatements(ingot: Ingot, config: Pick<Config, 'dialect' | 'schema'>): Promise<string[]> {
  const renderer = await rendererFor(config);
  return renderer.render(planCreation(ingot, renderer), { ingots: [ingot] }).flatMap(({ sql, settings }) => {
    const scope = settings && renderer.scopeOf(settings);
    return scope ? [scope.enter, sql, scope.leave] : [sql];
  });
}
