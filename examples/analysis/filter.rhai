#!/usr/bin/env rhaikit
// A filtered signal: counts heartbeats in a simulated pulse trace with drift, mains hum and noise.
// usage: rhaikit filter.rhai [PICTURE.png|.svg|.pdf]
rng(3);
let rate = 250.0;
let t = tensor(linspace(0, 7.5, 1876));
let pulse = sin(pi * 1.2 * t) ** 8;
let trace = pulse + 0.1 * t + 0.5 * sin(2.0 * pi * 50.0 * t) + 0.15 * tensor(randn([t.len]));

let spectrum = pwelch(trace, #{ fs: rate, segment: 500 });
let fast = spectrum.f > 10;
print(format("The hum is at {:.1} Hz.", spectrum.f[fast][argmax(spectrum.pxx[fast])]));

// Cut-offs are fractions of half the sampling rate.
let band = butter(3, tensor([0.5, 8]) / (rate / 2.0));
let clean = filtfilt(band.b, band.a, trace);

let beats = findpeaks(clean, #{ prominence: 0.5 });
let per_minute = 60.0 / mean(diff(t[beats]));
print(format("{} beats, {:.1} a minute.", beats.len, per_minute));
assert_approx_eq(per_minute, 72, 0.5);

let figure = plot_grid([
    [plot_line(t, trace).title("As recorded").x_label("time (s)")],
    [
        (plot_line(t, clean) + plot_scatter(t[beats], clean[beats]))
            .title("Filtered")
            .x_label("time (s)"),
    ],
]);
print(figure);

if args().len() > 0 {
    figure.save(args()[0]);
}
