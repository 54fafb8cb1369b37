type Cleanup = () => unknown;

const ofFile: Cleanup[] = [];
let ofTest: Cleanup[] | undefined;

/** Runs when the current test ends, or the file if no test is running. The latest runs first. */
export function onCleanup(cleanup: Cleanup): void {
  (ofTest ?? ofFile).push(cleanup);
}

async function runAll(cleanups: Cleanup[] = []) {
  for (const cleanup of cleanups.reverse()) await cleanup();
}

beforeEach(() => {
  ofTest = [];
});

afterEach(async () => {
  const cleanups = ofTest;
  ofTest = undefined;
  await runAll(cleanups);
});

afterAll(() => runAll(ofFile));
