// A linear regression: what do floor area and age add to the rent of a flat?
// The data are simulated, so that the estimates can be held against the truth.
rng(7);
let count = 60;
let area = rand([count]).times(70).plus(30);
let age = randi([0, 80], [count]);
let truth = [250.0, 11.5, -2.0];

let predictors = transpose([area, age]);
let noise = randn([count]).times(45);
let rent = mtimes(predictors, truth.extract(1)).plus(truth[0]).plus(noise);

// One rent went unrecorded. fitlm leaves that row out.
rent[4] = ();
let model = fitlm(predictors, rent);

let reach = tinv(0.975, model.df);
for (name, i) in ["intercept", "area", "age"] {
    let estimate = model.coefficients[i];
    let margin = reach * model.standard_errors[i];
    print(format("{}: {:.2} ± {:.2} (95%), truly {}", name, estimate, margin, truth[i]));
    assert(abs(estimate - truth[i]) < margin, `the interval for ${name} misses the truth`);
}
print(format("R² {r2:.2}, typical error {rmse:.2}, {} flats", model.residuals.len(), model));

let predicted = dot(model.coefficients, [1, 75, 20]);
print(format("A flat of 75 m², 20 years old, should cost about {:,.0}.", predicted));
