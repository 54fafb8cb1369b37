import type { Connection } from './connection';

/**
 * A connection, with what running migrations needs beyond queries. Without parameters, a query may be a script.
 * Queries run in the order of the calls, whether or not the caller awaits each.
 */
export interface Session extends Connection {
  /** As the config names it, if it does. */
  readonly database?: string;
  /** Whether a pooler or proxy stands between, so that two transactions may reach different sessions of the server. */
  readonly pooled: boolean;
  /** Whether the engine runs in this process. */
  readonly embedded?: boolean;
  /** Asks the server to stop the running statement, which then fails. It never rejects. */
  cancel(): Promise<void>;
}
