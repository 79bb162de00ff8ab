#!/usr/bin/env rhaikit
// Fits Newton's law of cooling to the temperature of a cup of coffee. The readings are simulated.
// usage: rhaikit quick_start.rhai [PICTURE.png|.svg|.html]

let readings = read_table(script_dir() + "cooling.csv");

let model = |p, minutes| p[0] + p[1] * exp(-minutes / p[2]);
let fit = lsqcurvefit(model, [20.0, 60.0, 10.0], readings["minutes"], readings["celsius"]);

let names = ["room temperature (°C)", "initial excess (°C)", "time constant (min)"];
let tenths = |x| round(x * 10.0) / 10.0;
print(table(#{
    coefficient: names,
    estimate: fit.parameters.map(tenths),
    standard_error: fit.standard_errors.map(tenths),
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
