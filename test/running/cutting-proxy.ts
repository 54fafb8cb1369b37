import { once } from 'node:events';
import { connect, createServer, type AddressInfo } from 'node:net';
import { onCleanup } from '../support';

export interface Cut {
  /** Picks a message of the client's, by its text. */
  at: (text: string) => boolean;
  /** Whether the server still gets that message, so that the client dies while it runs and not just before. */
  deliver: boolean;
}

/** Stands between a client and a server, and cuts the connection at one message. To the server, that is a killed process. */
export async function cuttingProxy(url: string) {
  const target = new URL(url);
  let pending: Cut | undefined;
  const server = createServer({ noDelay: true }, (client) => {
    const upstream = connect({ host: target.hostname, port: Number(target.port), noDelay: true });
    upstream.on('data', (data) => client.destroyed || client.write(data));
    upstream.on('error', () => {}).on('close', () => client.end());
    client.on('error', () => {}).on('close', () => upstream.end());
    client.on('data', (data) => {
      const cut = pending?.at(data.toString()) ? pending : undefined;
      if (!cut || cut.deliver) upstream.write(data);
      if (!cut) return;
      pending = undefined;
      client.destroy();
    });
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onCleanup(() => server.close());
  const port = (server.address() as AddressInfo).port;
  return {
    url: Object.assign(new URL(url), { hostname: '127.0.0.1', port, search: 'sslmode=disable' }).href,
    /** Resolves to whether the work got as far as the cut. */
    async cutting(cut: Cut, work: () => Promise<unknown>): Promise<boolean> {
      pending = cut;
      await work().catch((error) => {
        if (pending || !['database', 'migration'].includes(error.code)) throw error;
      });
      const happened = pending === undefined;
      pending = undefined;
      return happened;
    },
  };
}

/**
 * Calls the work again and again, and cuts each call off inside the first statement that no earlier call has sent after
 * the same one. So the work dies once inside every statement, which is also just before the next, and must each time go
 * on from there. Counts the deaths.
 */
export async function dieEverywhere(url: string, work: (url: string) => Promise<unknown>): Promise<number> {
  const proxy = await cuttingProxy(url);
  const seen = new Set<string>();
  for (let deaths = 0; ; deaths++) {
    let previous = '';
    let locked = false;
    const at = (text: string) => {
      const pair = previous + text;
      previous = text;
      // Before that, the messages hold random bytes, and change nothing.
      locked ||= /GET_LOCK|advisory_lock/.test(text);
      return locked && !seen.has(pair) && Boolean(seen.add(pair));
    };
    if (!(await proxy.cutting({ at, deliver: true }, () => work(proxy.url)))) return deaths;
  }
}
