export * from './cleanup';
export * from './database';
export * from './engines';
export * from './programs';
export * from './project';
export * from './session';
export * from './terminal';
