// Smooths readings with a sliding window, and raises alarms on those that stand out.
fn spread(window) {
    let mean = window.reduce(|sum, x| sum + x, 0.0) / window.len();
    let squares = window.map(|x| (x - mean) ** 2).reduce(|sum, x| sum + x, 0.0);
    #{ mean: mean, deviation: (squares / window.len()).sqrt() }
}

let sensors = [];
for id in 0..20 {
    sensors.push(#{ id: id, window: [], alarms: 0 });
}
let tick = 0;
while tick < 4000 {
    for i in 0..sensors.len() {
        let reading = ((tick * (i + 3)) % 101) / 4.0;
        sensors[i].window.push(reading);
        if sensors[i].window.len() > 16 {
            sensors[i].window.shift();
        }
        let stats = spread(sensors[i].window);
        if (reading - stats.mean).abs() > 1.537 * stats.deviation + 0.001 {
            sensors[i].alarms += 1;
        }
    }
    tick += 1;
}
print(sensors.reduce(|sum, sensor| sum + sensor.alarms, 0));
