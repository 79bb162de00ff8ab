function spread(window) {
  const mean = window.reduce((sum, x) => sum + x, 0) / window.length;
  const squares = window.map((x) => (x - mean) ** 2).reduce((sum, x) => sum + x, 0);
  return { mean, deviation: Math.sqrt(squares / window.length) };
}

export default function () {
  const sensors = Array.from({ length: 20 }, (_, id) => ({ id, window: [], alarms: 0 }));
  for (let tick = 0; tick < 4000; tick++) {
    for (const [i, sensor] of sensors.entries()) {
      const reading = ((tick * (i + 3)) % 101) / 4;
      if (sensor.window.push(reading) > 16) sensor.window.shift();
      const stats = spread(sensor.window);
      if (Math.abs(reading - stats.mean) > 1.537 * stats.deviation + 0.001) sensor.alarms++;
    }
  }
  return `${sensors.reduce((sum, sensor) => sum + sensor.alarms, 0)}`;
}
