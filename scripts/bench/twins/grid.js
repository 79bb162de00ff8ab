export default () => {
  const n = 120;
  const heat = Array.from({ length: n }, (_, r) => Array(n).fill(r === 0 ? 100 : 0));
  for (let step = 0; step < 250; step++) {
    const before = heat.map((row) => row.slice());
    for (let r = 1; r < n - 1; r++) {
      for (let c = 1; c < n - 1; c++)
        heat[r][c] = (before[r - 1][c] + before[r + 1][c] + before[r][c - 1] + before[r][c + 1]) / 4;
    }
  }
  return Math.round(heat[5][60] * 1000).toFixed(1);
};
