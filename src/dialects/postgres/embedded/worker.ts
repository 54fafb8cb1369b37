import { parentPort, type MessagePort } from 'node:worker_threads';
import { PGlite, types } from '@electric-sql/pglite';
import { messageOf } from '../../../support/errors';
import { EMBEDDED_EXTENSIONS } from './extensions';
import type { Answer, Reply, Request } from './thread';

// A bigint is a string, as pg gives it, so that a data step sees the same values on both.
const parsers = { [types.INT8]: (text: string) => text };

let database: PGlite | undefined;

async function serve(request: Request): Promise<Answer> {
  switch (request.kind) {
    case 'open':
      database = await PGlite.create({ dataDir: request.folder, extensions: EMBEDDED_EXTENSIONS, parsers });
      return { rows: [] };
    case 'query': {
      const { sql, params } = request;
      const result = params.length > 0 ? await database?.query(sql, params) : (await database?.exec(sql))?.at(-1);
      return { rows: result?.rows ?? [], command: result?.command, rowCount: result?.rowCount };
    }
    case 'close':
      await database?.close();
      return { rows: [] };
  }
}

// An error that crosses threads by itself loses its own properties.
function replyOf(thrown: unknown): Reply {
  const { code, detail, hint, position } = Object(thrown) as Record<string, string | undefined>;
  return { error: { message: messageOf(thrown), code, detail, hint, position } };
}

const port = parentPort as MessagePort;
let turn = Promise.resolve();
port.on('message', (request: Request) => {
  turn = turn.then(() => serve(request).catch(replyOf)).then((reply) => port.postMessage(reply));
});
