import { createRequire } from 'node:module';
import { setTimeout } from 'node:timers/promises';
import type * as TypeOrm from 'typeorm';
import { namespaceOf, type Namespace } from '../../../loader/run/namespace';
import { announce } from '../../annotations';

export type Library = typeof TypeOrm;

type Storage = ReturnType<Library['getMetadataArgsStorage']>;
type Factory = (...args: unknown[]) => (target: object, ...rest: unknown[]) => unknown;

const DECORATOR = /^(?:(?:View|Child)?Entity|\w*Column|(?:One|Many)To(?:One|Many))$/;

const STANDSTILL_MS = 500;

/** With these a data source needs no driver package, and has no way to reach a server. */
export const OFFLINE = { driver: { createPool() {} }, nativeDriver: false, connectorPackage: 'mysql2' } as const;

/** The project's own TypeORM, as its files get it: unchanged, except that it never connects. */
export class InstalledTypeOrm {
  readonly namespace: Namespace;
  private isClosed = false;

  private constructor(readonly library: Library) {
    const decorators = Object.entries(library).flatMap(([name, value]) =>
      DECORATOR.test(name) && name !== 'TableColumn' ? [[name, announcing(value as Factory)]] : [],
    );
    const connect = <Result>(result: Result): Promise<Result> => this.connect(result);
    class DataSource extends library.DataSource {
      constructor(options: TypeOrm.DataSourceOptions) {
        super({ type: 'postgres', ...OFFLINE });
        Object.assign(this, { options });
      }

      override initialize(): Promise<this> {
        return connect(this);
      }
    }
    const createConnection = (options: TypeOrm.DataSourceOptions): unknown => new DataSource(options).initialize();
    this.namespace = namespaceOf({ ...library, ...Object.fromEntries(decorators), DataSource, createConnection });
  }

  /** The copy that this file would import. Where there is none that loads, the module loader has the better message. */
  static seenFrom(file: string): InstalledTypeOrm | undefined {
    try {
      return new InstalledTypeOrm(createRequire(file)('typeorm') as Library);
    } catch {
      return undefined;
    }
  }

  /** The files have loaded, so whatever still waits for a connection is the application, and waits for ever. */
  close(): void {
    this.isClosed = true;
  }

  /** More files are about to load. */
  reopen(): void {
    this.isClosed = false;
  }

  // What follows `initialize()` starts an application, so it settles only where loading stands still on a top-level
  // `await`. The first wait lets the files that can run do so, however long they take.
  private async connect<Result>(result: Result): Promise<Result> {
    await setTimeout(1);
    if (!this.isClosed) await setTimeout(STANDSTILL_MS);
    return this.isClosed ? new Promise(() => undefined) : result;
  }
}

/** So that the loader learns which file declares each class, for errors and findings. */
function announcing(factory: Factory): Factory {
  return (...args) => {
    const decorator = factory(...args);
    return (target, ...rest) => {
      announce(typeof target === 'function' ? target : target.constructor);
      return decorator(target, ...rest);
    };
  };
}

/** Tells without loading TypeORM, which keeps what its decorators record in a global. */
export function isTypeOrmEntity(value: unknown): boolean {
  if (typeof value !== 'function') return Reflect.get(Object(value), '@instanceof') === Symbol.for('EntitySchema');
  const { typeormMetadataArgsStorage: storage } = globalThis as { typeormMetadataArgsStorage?: Storage };
  return storage?.tables.some(({ target }) => target === value) ?? false;
}
