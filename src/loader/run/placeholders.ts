import { ModuleError } from '../module-error';
import type { Namespace } from './namespace';

/** Packages that entity files use as they load, for something other than describing a database. */
const INERT_PACKAGE = new RegExp(
  `^(?:${[
    'reflect-metadata',
    'class-(?:validator|transformer|sanitizer)[\\w-]*',
    'bsy-validation',
    'type-graphql',
    'graphql[\\w-]*|apollo-server[\\w-]*|@apollo/server',
    'zod|joi|@hapi/joi|yup|valibot|mobx|mongoose|@casl/ability',
    'uuid|nanoid|ulid|bcrypt(?:js)?|argon2|pino|winston|debug|source-map-support',
    'typeorm-(?:encrypted|transactional[\\w-]*|typedi-extensions)',
    'tsoa|typedi|tsyringe|inversify|routing-controllers[\\w-]*',
    'nestjs-(?:i18n|zod|joi|pino|cls|paginate|typeorm-paginate)|nest-winston',
    '@nestjs/[\\w-]+',
    '@(?:nestjsx|dataui)/crud',
    '@(?:ptc-org|nestjs-query)/[\\w-]*graphql',
    '@automapper/\\w+',
    '@tsed/schema',
  ].join('|')})(?:/|$)`,
);

const origins = new WeakMap<object, string>();

export function isInertPackage(specifier: string): boolean {
  return INERT_PACKAGE.test(specifier);
}

/** For a placeholder: which import it stands for, as a phrase. */
export function placeholderOrigin(value: unknown): string | undefined {
  return typeof value === 'function' ? origins.get(value) : undefined;
}

/**
 * Stands in for a package. The `known` exports are real. Any other can be called, extended and used as a decorator, all
 * to no effect, but cannot become a string or a number, so that it never shapes a schema.
 */
export function inertNamespace(specifier: string, known: Namespace = {}): Namespace {
  return standIn(known, (name) => inert(`"${name}" of "${specifier}"`));
}

/** Stands in for a package that is not installed. Importing from it is harmless; using an import throws. */
export function missingNamespace(specifier: string, refuse: () => never): Namespace {
  return standIn({}, (name) => {
    const placeholder = new Proxy(function () {}, { get: refuse, apply: refuse, construct: refuse, ownKeys: refuse });
    origins.set(placeholder, `"${name}" of "${specifier}", which is not installed,`);
    return placeholder;
  });
}

function standIn(known: Namespace, make: (name: string) => unknown): Namespace {
  return new Proxy(known, {
    get(target, name) {
      if (name === '__esModule') return true;
      return typeof name === 'symbol' || name === 'then' || name in target ? Reflect.get(target, name) : make(name);
    },
  });
}

function inert(origin: string): unknown {
  const refuse = (): never => {
    throw new ModuleError(`${origin} has no value here: it is a placeholder for a package that is not loaded.`);
  };
  const placeholder: object = new Proxy(function () {}, {
    get(target, name, receiver) {
      // A subclass inherits this trap, and must not seem to have every static member.
      if (receiver !== placeholder || name === 'prototype' || name === 'then') return Reflect.get(target, name);
      if (name === Symbol.toPrimitive) return refuse;
      return typeof name === 'symbol' ? undefined : placeholder;
    },
    apply: () => placeholder,
    construct: (target, args, subclass) =>
      subclass === placeholder ? placeholder : Reflect.construct(target, args, subclass),
  });
  origins.set(placeholder, origin);
  return placeholder;
}
