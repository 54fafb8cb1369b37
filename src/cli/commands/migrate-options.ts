import type { OptionDefinition } from '../command';

export const DRY_RUN: OptionDefinition = { flags: '--dry-run', description: 'print the SQL, and change nothing' };

export const YES: OptionDefinition = { flags: '-y, --yes', description: 'go ahead even where data is lost' };

export const DEVELOPMENT: OptionDefinition = {
  flags: '--development <name>',
  description: 'mark the database, which has this name, as one for development',
};

export const ID = { syntax: '<id>', description: "the migration's id, or a part that only it has" };
