const plus = (a, b) => [a[0] + b[0], a[1] + b[1], a[2] + b[2]];
const scaled = (a, k) => [a[0] * k, a[1] * k, a[2] * k];
const slope = (p) => [10 * (p[1] - p[0]), p[0] * (14 - p[2]) - p[1], p[0] * p[1] - (8 / 3) * p[2]];

export default () => {
  let point = [1, 1, 1];
  const h = 0.001;
  for (let step = 0; step < 200_000; step++) {
    const k1 = slope(point);
    const k2 = slope(plus(point, scaled(k1, h / 2)));
    const k3 = slope(plus(point, scaled(k2, h / 2)));
    const k4 = slope(plus(point, scaled(k3, h)));
    point = plus(point, scaled(plus(plus(k1, k4), scaled(plus(k2, k3), 2)), h / 6));
  }
  return Math.round(point[2] * 1000).toFixed(1);
};
