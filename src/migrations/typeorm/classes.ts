import type { Config } from '../../config/config';
import { Application } from '../../entities/adapters/typeorm/application';
import type { Namespace } from '../../loader/run/namespace';
import { messageOf, UsageError } from '../../support/errors';
import type { MigrationFile } from '../files/list-files';
import type { Direction } from '../files/step';

/** A migration as TypeORM knows it. */
export interface TypeOrmClass {
  /** What its history holds. */
  readonly name: string;
  readonly timestamp: number;
  readonly instance: Partial<Record<Direction, (runner: unknown) => unknown>> & { readonly transaction?: unknown };
}

/** A file that has been run. It has no classes if TypeORM would take none of its exports for a migration. */
export interface TypeOrmModule {
  readonly application: Application;
  readonly exports: Namespace;
  /** In TypeORM's order. */
  readonly classes: readonly TypeOrmClass[];
}

export type IdentifiedFile = MigrationFile & { readonly typeorm: TypeOrmModule };

/** Runs those of the files that have not been run, since only an instance can tell its name for certain. */
export async function identify(
  config: Config,
  files: readonly MigrationFile[],
  application = files.find(({ typeorm }) => typeorm)?.typeorm?.application ?? new Application(config),
): Promise<IdentifiedFile[]> {
  const modules = await application.importMigrations(files.map(({ file }) => file));
  return files.map((file, index) => {
    const exports = modules[index] ?? {};
    return { ...file, typeorm: file.typeorm ?? { application, exports, classes: classesOf(file, exports) } };
  });
}

function classesOf({ id, file }: MigrationFile, exports: Namespace): TypeOrmClass[] {
  const values = [exports.default, ...Object.values(Object(exports.default)), ...Object.values(exports)];
  try {
    return [...new Set(values)].flatMap(asClass).sort((left, right) => left.timestamp - right.timestamp);
  } catch (cause) {
    throw new UsageError(`cannot list the steps of ${id}: ${messageOf(cause)}`, { location: { file }, cause });
  }
}

function asClass(value: unknown): TypeOrmClass[] {
  if (typeof value !== 'function' || !value.prototype) return [];
  if (typeof value.prototype.up !== 'function' && !/\d{13}$/.test(value.name)) return [];
  const instance = Reflect.construct(value, []);
  const name = String(instance.name ?? value.name);
  const timestamp = Number.parseInt(name.slice(-13), 10);
  return timestamp > 0 && typeof instance.up === 'function' ? [{ name, timestamp, instance }] : [];
}
