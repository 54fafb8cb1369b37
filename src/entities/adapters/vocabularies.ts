import { readFileSync } from 'node:fs';
import type { Config } from '../../config/config';
import type { LoaderOptions } from '../../loader/run/module-loader';
import type { Namespace } from '../../loader/run/namespace';
import { inertNamespace } from '../../loader/run/placeholders';
import * as decorators from '../decorators/index';
import type { SchemaDraft } from '../draft';
import type { Report } from '../report';
import type { RanEntities } from '../run-entities';
import { deferMappingTargets } from './hibernatets/deferral';
import { OWN } from './own';
import { draftDefinitions } from './own/definitions';
import { workingStandIn } from './stand-ins';
import { InstalledTypeOrm, isTypeOrmEntity } from './typeorm/installed';
import { unsupportedTypeOrm } from './typeorm/version';
import type { Adapter } from './vocabulary';

/** By package. Each is loaded only when an entity file imports that package. */
const ADAPTERS: ReadonlyMap<string, () => Promise<{ ADAPTER: Adapter }>> = new Map([
  ['@myroslavshymon/orm', () => import('./myroslavshymon/index')],
  ['formn', () => import('./formn')],
  ['hibernatets', () => import('./hibernatets')],
  ['@phrasecode/odata', () => import('./odata')],
]);

/** Their decorators throw at a type that only `tsc` can resolve, so they are placeholders even where installed. */
const TYPE_READERS: ReadonlySet<string> = new Set(['type-graphql', '@nestjs/mongoose']);

/** The vocabularies of one load, which it learns from what the files import. */
export class Vocabularies {
  /** Patterns, as in the config's `ignore`, of what the drafted entities say is not theirs to manage. */
  unmanaged: readonly string[] = [];
  private typeOrm: InstalledTypeOrm | undefined;
  private refusal: Error | undefined;
  private readonly adapters = new Map<string, Adapter>();

  constructor(private readonly config: Config) {}

  get loaderHooks(): Omit<LoaderOptions, 'root'> {
    return {
      substitute: (specifier, importer) => {
        if (specifier === 'orm-cli') return decorators;
        if (TYPE_READERS.has(specifier)) return inertNamespace(specifier);
        if (packageOf(specifier) !== 'typeorm') return this.standIn(packageOf(specifier));
        const installed = this.installedTypeOrm(importer);
        return specifier === 'typeorm' ? installed?.namespace : undefined;
      },
      fallback: (specifier) => workingStandIn(packageOf(specifier), this.config.root),
      rewrite: deferMappingTargets,
    };
  }

  /** Compiled entities get their library with `require`, which cannot wait for an adapter to load. */
  async prepareFor(compiled: string): Promise<void> {
    const source = readFileSync(compiled, 'latin1');
    for (const name of ADAPTERS.keys()) if (source.includes(name)) await this.standIn(name);
  }

  async draft(ran: RanEntities, report: Report): Promise<SchemaDraft[]> {
    const { classes, definitions } = ran;
    const context = { dialect: this.config.dialect, foreignKeys: this.config.foreignKeys, report };
    const adapters = [...this.adapters.values()];
    const own = adapters.reduce((draft, each) => each.complete?.(draft, context) ?? draft, OWN.draft(classes, context));
    const drafts = [own, draftDefinitions(definitions, report)];
    for (const adapter of adapters)
      drafts.push(await adapter.draft(classes, context, { ...ran, root: this.config.root }));
    // Entities that come from a package import TypeORM themselves, unseen by the loader.
    const usesTypeOrm = this.config.typeorm ?? this.typeOrm ?? ran.exported.some(isTypeOrmEntity);
    return usesTypeOrm ? [...drafts, ...(await this.draftTypeOrm(ran, report))] : drafts;
  }

  private async draftTypeOrm(ran: RanEntities, report: Report): Promise<readonly SchemaDraft[]> {
    const { draftTypeOrm } = await import('./typeorm');
    try {
      const schema = await draftTypeOrm((file) => this.installedTypeOrm(file)?.library, this.config, ran, report);
      this.unmanaged = schema.unmanaged;
      return schema.drafts;
    } finally {
      this.typeOrm?.close();
    }
  }

  private installedTypeOrm(importer: string): InstalledTypeOrm | undefined {
    // One error object, so that it is reported once however many files import the package.
    if (!this.typeOrm) this.refusal ??= unsupportedTypeOrm(importer);
    if (this.refusal) throw this.refusal;
    return (this.typeOrm ??= InstalledTypeOrm.seenFrom(importer));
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

/** Whether this is a package of entity decorators. */
export function isVocabulary(specifier: string): boolean {
  const name = packageOf(specifier);
  return specifier === 'orm-cli' || name === 'typeorm' || ADAPTERS.has(name);
}

function packageOf(specifier: string): string {
  return specifier.split('/', specifier.startsWith('@') ? 2 : 1).join('/');
}
