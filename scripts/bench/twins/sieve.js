export default () => {
  const limit = 4_000_000;
  const smallest = Array(limit + 1).fill(0);
  let primes = 0;
  for (let n = 2; n <= limit; n++) {
    if (smallest[n] !== 0) continue;
    primes++;
    for (let k = n; k <= limit; k += n) {
      if (smallest[k] === 0) smallest[k] = n;
    }
  }
  return `${primes}`;
};
