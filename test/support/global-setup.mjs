import { ENGINE_NAMES, startServers } from './servers/index.mjs';

const listIn = (variable) => (process.env[variable] ? process.env[variable].split(',') : undefined);

export default async function setup() {
  const { urls, stop } = await startServers(listIn('ORM_TEST_ENGINES') ?? ENGINE_NAMES);
  globalThis.stopServers = stop;

  const missing = listIn('ORM_TEST_REQUIRE')?.filter((engine) => !urls[engine]) ?? [];
  if (missing.length > 0) {
    await stop();
    throw new Error(`ORM_TEST_REQUIRE forbids skipping ${missing.join(' and ')}.`);
  }
  process.env.ORM_TEST_SERVERS = JSON.stringify(urls);
}
