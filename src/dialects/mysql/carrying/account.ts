import { cannotCarry } from '../../shared/carrying/carrier';
import type { Connection } from '../../shared/connection/connection';
import { quoteName } from '../quote';

const SETS_DEFINER = ['ALL PRIVILEGES', 'SUPER', 'SET USER', 'SET_USER_ID', 'SET_ANY_DEFINER'];

/** What the deploying account may do. */
export class Account {
  private constructor(
    /** As the catalog gives a definer. */
    readonly name: string,
    private readonly grants: readonly string[],
    private readonly distrustsPrograms: boolean,
  ) {}

  static async of(connection: Connection): Promise<Account> {
    const [session] = await connection.query<{ name: string; distrusts: unknown }>(
      'SELECT CURRENT_USER() AS name, @@log_bin AND NOT @@log_bin_trust_function_creators AS distrusts',
    );
    const grants = (await connection.query<object>('SHOW GRANTS')).map((row) => Object.values(row).join());
    return new Account(session?.name ?? '', grants, Number(session?.distrusts) === 1);
  }

  get maySetDefiner(): boolean {
    return this.hasEverywhere(SETS_DEFINER);
  }

  get mayGrant(): boolean {
    return this.grants.some((grant) => /\.\* TO .* WITH GRANT OPTION/.test(grant));
  }

  /** `type` is as SQL spells it, such as TRIGGER. */
  assertMayCreate(type: string, name: string, definer: string): void {
    const what = `${type.toLowerCase()} ${name}`;
    if (definer !== this.name && !this.maySetDefiner) {
      throw cannotCarry(
        what,
        `it runs as ${definer}, and this account may not name another as a definer`,
        'Deploy as that account, or as one with SET_ANY_DEFINER, SET_USER_ID or SET USER.',
      );
    }
    if (
      this.distrustsPrograms &&
      ['TRIGGER', 'FUNCTION'].includes(type) &&
      !this.hasEverywhere(['ALL PRIVILEGES', 'SUPER'])
    ) {
      throw cannotCarry(
        what,
        'the binary log is on',
        'That takes SUPER, or log_bin_trust_function_creators on the server.',
      );
    }
  }

  private hasEverywhere(privileges: readonly string[]): boolean {
    const held = this.grants.flatMap((grant) => /^GRANT (.+?) ON \*\.\* TO /.exec(grant)?.[1]?.split(/, ?/) ?? []);
    return held.some((privilege) => privileges.includes(privilege));
  }
}

/** Of `user@host`. A role of MariaDB has no host. */
export function quoteAccount(name: string): string {
  const at = name.lastIndexOf('@');
  return (at < 0 ? [name] : [name.slice(0, at), ...(name.slice(at + 1) ? [name.slice(at + 1)] : [])])
    .map(quoteName)
    .join('@');
}
