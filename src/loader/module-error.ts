import { UsageError } from '../support/errors';

/** A file of the user's does not compile, imports something that is not there, or throws as it runs. */
export class ModuleError extends UsageError {}
