type Claim = (reason: unknown) => boolean;

const claims = new Set<Claim>();

function onRejection(reason: unknown): void {
  const isClaimed = [...claims].some((claim) => claim(reason));
  // Listening turns Node's own answer off, so it is given here.
  if (!isClaimed && process.listenerCount('unhandledRejection') === 1) throw reason;
}

/** Offers `claim` each rejection that nothing handles, until the result is called. One that it takes ends no process. */
export function claimStrayRejections(claim: Claim): () => void {
  if (claims.size === 0) process.on('unhandledRejection', onRejection);
  claims.add(claim);
  return () => {
    if (claims.delete(claim) && claims.size === 0) process.off('unhandledRejection', onRejection);
  };
}
