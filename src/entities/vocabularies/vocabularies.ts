import { readFileSync } from 'node:fs';
import type { Config } from '../../config/config';
import type { LoaderOptions } from '../../modules/module-loader';
import type { Namespace } from '../../modules/namespace';
import { inertNamespace } from '../../modules/placeholders';
import type { SchemaDraft } from '../draft';
import type { Report } from '../report';
import type { RanEntities } from '../run-entities';
import { dotenvStandIn } from './dotenv';
import { deferMappingTargets } from './hibernatets/deferral';
import { OWN } from './own';
import { draftDefinitions } from './own/definitions';
import type { Adapter } from './vocabulary';

/** By package. Each is loaded only when an entity file imports that package. */
const ADAPTERS: ReadonlyMap<string, () => Promise<{ ADAPTER: Adapter }>> = new Map([
  ['@myroslavshymon/orm', () => import('./myroslavshymon')],
  ['formn', () => import('./formn')],
  ['hibernatets', () => import('./hibernatets')],
  ['@phrasecode/odata', () => import('./odata')],
]);

/** The vocabularies of one load, which it learns from what the files import. */
export class Vocabularies {
  private readonly adapters = new Map<string, Adapter>();

  constructor(private readonly config: Config) {}

  get loaderHooks(): Omit<LoaderOptions, 'root'> {
    return {
      substitute: (specifier) => this.standIn(packageOf(specifier)),
      fallback: (specifier) => (packageOf(specifier) === 'dotenv' ? dotenvStandIn(this.config.root) : undefined),
      rewrite: deferMappingTargets,
    };
  }

  /** Compiled entities get their library with `require`, which cannot wait for an adapter to load. */
  async prepareFor(compiled: string): Promise<void> {
    const source = readFileSync(compiled, 'latin1');
    for (const name of ADAPTERS.keys()) if (source.includes(name)) await this.standIn(name);
  }

  async draft({ classes, definitions }: RanEntities, report: Report): Promise<SchemaDraft[]> {
    const context = { dialect: this.config.dialect, foreignKeys: this.config.foreignKeys, report };
    const drafts = [OWN.draft(classes, context), draftDefinitions(definitions, report)];
    for (const adapter of this.adapters.values()) drafts.push(await adapter.draft(classes, context));
    return drafts;
  }

  private standIn(name: string): Namespace | Promise<Namespace> | undefined {
    const known = this.adapters.get(name);
    if (known) return inertNamespace(name, known.exports);
    return ADAPTERS.get(name)?.().then(({ ADAPTER }) => {
      this.adapters.set(name, ADAPTER);
      return inertNamespace(name, ADAPTER.exports);
    });
  }
}

function packageOf(specifier: string): string {
  return specifier.split('/', specifier.startsWith('@') ? 2 : 1).join('/');
}
