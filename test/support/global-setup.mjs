import { ENGINE_NAMES, startServers } from './servers/index.mjs';

const listIn = (variable) => (process.env[variable] ? process.env[variable].split(',') : undefined);

export default async function setup() {
  const usual = await startServers(listIn('ORM_TEST_ENGINES') ?? ENGINE_NAMES);
  const hostile = process.env.ORM_TEST_HOSTILE && (await startServers(Object.keys(usual.urls), { hostile: true }));
  const { urls } = hostile || usual;
  globalThis.stopServers = () => Promise.all([usual.stop(), hostile && hostile.stop()]);

  const missing = listIn('ORM_TEST_REQUIRE')?.filter((engine) => !urls[engine]) ?? [];
  if (missing.length > 0) {
    await globalThis.stopServers();
    throw new Error(`ORM_TEST_REQUIRE forbids skipping ${missing.join(' and ')}.`);
  }
  process.env.ORM_TEST_SERVERS = JSON.stringify(urls);
  process.env.ORM_TEST_USUAL_SERVERS = JSON.stringify(usual.urls);
}
