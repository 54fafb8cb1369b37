import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import type { Namespace } from '../../loader/run/namespace';
import { inertNamespace } from '../../loader/run/placeholders';
import { parseDotEnv } from '../../support/dotenv';
import { readTextFile } from '../../support/text-file';

type Decorator = (...target: unknown[]) => unknown;

/** For packages that are not installed, and through which the schema may pass, so that a placeholder will not do. */
export function workingStandIn(name: string, root: string): Namespace | undefined {
  if (name === 'dotenv') return dotenv(root);
  if (name === '@nestjs/common') return inertNamespace(name, { applyDecorators, mixin: (made: unknown) => made });
  return name === '@nestjs/config' ? inertNamespace(name, { ConfigService, registerAs }) : undefined;
}

function applyDecorators(...decorators: Decorator[]): Decorator {
  return (...target) => {
    for (const decorator of decorators) decorator(...target);
  };
}

class ConfigService {
  get(name: string, fallback?: unknown): unknown {
    return process.env[name] ?? fallback;
  }

  getOrThrow(name: string, fallback?: unknown): unknown {
    const value = this.get(name, fallback);
    if (value === undefined) throw new Error(`the variable ${name} is not set.`);
    return value;
  }
}

function registerAs(_name: string, factory: unknown): unknown {
  return factory;
}

function dotenv(root: string): Namespace {
  function config({ path = '.env' }: { path?: string | string[] } = {}): { parsed: object } {
    const files = [path].flat().map((each) => resolve(root, each));
    const texts = files.filter((file) => existsSync(file)).map(readTextFile);
    const parsed = parseDotEnv(texts.reverse().join('\n'));
    for (const [name, value] of Object.entries(parsed)) process.env[name] ??= value;
    return { parsed };
  }
  return { config, default: { config } };
}
