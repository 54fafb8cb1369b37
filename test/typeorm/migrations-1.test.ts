import { runMigrationsOf } from './migrations';

runMigrationsOf('typeorm');
