export default function () {
  let total = 0;
  for (let round = 0; round < 60; round++) {
    const memo = new Map();
    const routes = (x, y) => {
      if (x === 0 || y === 0) return 1;
      const key = `${x},${y}`;
      if (!memo.has(key)) {
        const count = routes(x - 1, y) + routes(x, y - 1);
        memo.set(key, (x * y + round) % 23 === 0 ? 0 : count % 1000003);
      }
      return memo.get(key);
    };
    total += routes(50, 50);
  }
  return `${total}`;
}
