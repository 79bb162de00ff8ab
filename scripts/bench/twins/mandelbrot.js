function escapeTime(cx, cy) {
  let x = 0;
  let y = 0;
  let steps = 0;
  while (steps < 100 && x * x + y * y < 4) {
    const next = x * x - y * y + cx;
    y = 2 * x * y + cy;
    x = next;
    steps++;
  }
  return steps;
}

export default () => {
  let total = 0;
  for (let row = 0; row < 400; row++) {
    for (let col = 0; col < 400; col++) total += escapeTime(col / 150.3 - 2, row / 200.3 - 1);
  }
  return `${total}`;
};
