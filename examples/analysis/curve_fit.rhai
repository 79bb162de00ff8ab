// A nonlinear fit: how fast does a cup of tea cool, and how warm is the room?
// The readings are simulated, so that the estimates can be held against the truth.
fn cooling(p, minute) {
    let room = p[0];
    let start = p[1];
    let time_constant = p[2];
    room + (start - room) * exp(-minute / time_constant)
}

rng(1);
let truth = [21.0, 88.0, 17.0];
let minutes = linspace(0, 45, 16);
let readings = minutes.map(|minute| cooling(truth, minute) + 0.4 * randn());

let fit = lsqcurvefit(Fn("cooling"), [15, 100, 5], minutes, readings);
assert(fit.converged, "the fit did not converge");

for (name, i) in ["room (°C)", "start (°C)", "time constant (min)"] {
    let estimate = fit.parameters[i];
    let error = fit.standard_errors[i];
    print(format("{}: {:.2} ± {:.2}, truly {}", name, estimate, error, truth[i]));
    assert_approx_eq(estimate, truth[i], 3.0 * error);
}

let drinkable = fzero(|minute| cooling(fit.parameters, minute) - 55.0, [0, 45]);
print(format("It reaches 55 °C after {:.2} minutes.", drinkable));
