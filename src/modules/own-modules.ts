import { createRequire } from 'node:module';
import * as main from '../index';
import { namespaceOf, type Namespace } from './namespace';

/** Gives the module that stands in for a specifier, or nothing to have it resolved as usual. */
export type Substitute = (specifier: string, importer: string) => Namespace | Promise<Namespace> | undefined;

/**
 * `orm-cli` is always the running copy, whichever one the project has installed, if any. The other entry points belong
 * to layers above this one, so they come by the package's own name.
 */
export const ownModule: Substitute = (specifier) => {
  if (specifier === 'orm-cli') return main;
  return specifier.startsWith('orm-cli/') ? namespaceOf(createRequire(import.meta.url)(specifier)) : undefined;
};
