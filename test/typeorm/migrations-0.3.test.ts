import { runMigrationsOf } from './migrations';

runMigrationsOf('typeorm-0.3');
