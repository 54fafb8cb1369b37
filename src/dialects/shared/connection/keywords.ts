import type { Variables } from '../../../support/environment';
import { ConfigError } from '../../../support/errors';
import { didYouMean } from '../../../support/suggest';
import { keyOf, type Parameter } from './url';

/** The parameters that a client knows, each with the environment variable that stands in for it, if any. */
export type Vocabulary<Name extends string> = Readonly<Record<Name, string | null>>;

const TRUE = ['true', '1', 'yes', 'y', 'on'];
const FALSE = ['false', '0', 'no', 'n', 'off'];

/** A connection's parameters: those written for it, then those of its service, then the environment's. */
export class Keywords<in Name extends string> {
  constructor(
    private readonly vocabulary: Vocabulary<Name>,
    private readonly parameters: readonly Parameter[],
    private readonly environment: Variables,
    private readonly service: readonly Parameter[] = [],
  ) {}

  get(name: Name): string | undefined {
    return this.written(name) ?? this.ambient(name);
  }

  written(name: Name): string | undefined {
    return valueIn(this.parameters, name);
  }

  ambient(name: Name): string | undefined {
    const variable = this.vocabulary[name];
    return valueIn(this.service, name) ?? ((variable && this.environment[variable]) || undefined);
  }

  oneOf<const Value extends string>(name: Name, values: readonly Value[]): Value | undefined {
    const given = this.get(name)?.toLowerCase();
    const value = values.find((each) => each.toLowerCase() === given);
    if (value !== undefined || given === undefined) return value;
    throw new ConfigError(`${this.describe(name)} must be ${values.slice(0, -1).join(', ')} or ${values.at(-1)}.`);
  }

  flag(name: Name): boolean | undefined {
    const given = this.get(name)?.toLowerCase();
    if (given === undefined) return undefined;
    if (TRUE.includes(given) || FALSE.includes(given)) return TRUE.includes(given);
    throw new ConfigError(`${this.describe(name)} must be true or false.`);
  }

  /** For a protection that we cannot give. */
  refuse(name: Name, hint: string): never {
    throw new ConfigError(`${this.describe(name)} asks for something that orm-cli cannot do.`, { hint });
  }

  /** Names a parameter as the user set it. */
  describe(name: Name): string {
    if (this.written(name) !== undefined) return `"${name}" in the database URL`;
    return valueIn(this.service, name) === undefined ? `${this.vocabulary[name]}` : `"${name}" in the service file`;
  }

  /** A URL is often shared with an application, so its other parameters only warn. A misspelt `sslmode` must not pass. */
  checkOthers(inert: Readonly<Record<string, readonly string[]>>, warn: (message: string) => void): void {
    const names = Object.keys(this.vocabulary);
    const known = new Set(names.map(keyOf));
    const harmless = new Map(Object.entries(inert).map(([name, values]) => [keyOf(name), values]));
    const places = [['the database URL', this.parameters] as const, ['the service file', this.service] as const];
    for (const [place, parameters] of places) {
      for (const { key, name, value } of parameters) {
        if (known.has(key) || harmless.get(key)?.includes(value.toLowerCase())) continue;
        const which = name === undefined ? 'after the password' : JSON.stringify(name);
        const advice =
          name === undefined ? ' In a password, write & as %26.' : didYouMean(name, harmless.has(key) ? [] : names);
        if (/^(ssl|tls)/.test(key)) {
          throw new ConfigError(`${place} has the unknown TLS parameter ${which}.${advice}`, {
            hint: 'The usual ones are sslmode, sslrootcert, sslcert and sslkey.',
          });
        }
        warn(`the parameter ${which} in ${place} has no effect on orm-cli.${advice}`);
      }
    }
  }
}

function valueIn(parameters: readonly Parameter[], name: string): string | undefined {
  return parameters.findLast(({ key }) => key === keyOf(name))?.value || undefined;
}
