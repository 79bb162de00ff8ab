export default () => {
  const bodies = Array.from({ length: 6 }, (_, a) => ({
    x: a * 1.5,
    y: a * a * 0.3,
    vx: 0,
    vy: a * 0.1,
    mass: 1 + a,
  }));
  const dt = 0.001;
  for (let step = 0; step < 40_000; step++) {
    for (let i = 0; i < bodies.length; i++) {
      for (let j = 0; j < bodies.length; j++) {
        if (i === j) continue;
        const dx = bodies[j].x - bodies[i].x;
        const dy = bodies[j].y - bodies[i].y;
        const d2 = dx * dx + dy * dy + 5;
        const pull = (bodies[j].mass * dt) / (d2 * Math.sqrt(d2));
        bodies[i].vx += dx * pull;
        bodies[i].vy += dy * pull;
      }
    }
    for (const body of bodies) {
      body.x += body.vx * dt;
      body.y += body.vy * dt;
    }
  }
  return Math.round(bodies[0].x * 1000).toFixed(1);
};
