#!/usr/bin/env rhaikit
// Fits Newton's law of cooling to the temperature of a cup of coffee. The readings are simulated.
// usage: rhaikit quick_start.rhai [PICTURE.png|.svg|.html]

let readings = read_table(script_dir() + "cooling.csv");

let model = |p, minutes| p[0] + p[1] * exp(-minutes / p[2]);
let fit = lsqcurvefit(model, [20.0, 60.0, 10.0], readings["minutes"], readings["celsius"]);

let names = ["room temperature (°C)", "initial excess (°C)", "time constant (min)"];
print(table(#{
    coefficient: names,
    estimate: round(fit.parameters, 1),
    standard_error: round(fit.standard_errors, 1),
}));

let times = linspace(0, max(readings["minutes"]), 100);
let curve = times.map(|minutes| model.call(fit.parameters, minutes));

let points = plot_scatter(readings, "minutes", "celsius").label("readings");
let line = plot_line(times, curve).label("fit");
let chart = (points + line).title("A cup of coffee cools").y_label("temperature (°C)");
print(chart);

if args().len() > 0 {
    chart.save(args()[0]);
}
