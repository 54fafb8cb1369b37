import { createRequire } from 'node:module';
import { namespaceOf, type Namespace } from './namespace';

/** Gives the module that stands in for a specifier, or nothing to have it resolved as usual. */
export type Substitute = (specifier: string, importer: string) => Namespace | Promise<Namespace> | undefined;

/** `orm-cli` is always the running copy, whichever one the project has installed, if any. */
export const ownModule: Substitute = (specifier) =>
  /^orm-cli(?:\/|$)/.test(specifier) ? namespaceOf(createRequire(import.meta.url)(specifier)) : undefined;
