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

fn rounded(x) {
    round(x * 100.0) / 100.0
}

let reach = tinv(0.975, model.df);
for (name, i) in ["intercept", "area", "age"] {
    let estimate = model.coefficients[i];
    let margin = reach * model.standard_errors[i];
    print(`${name}: ${rounded(estimate)} ± ${rounded(margin)} (95%), truly ${truth[i]}`);
    assert(abs(estimate - truth[i]) < margin, `the interval for ${name} misses the truth`);
}
print(`R² ${rounded(model.r2)}, typical error ${rounded(model.rmse)}, ${model.residuals.len()} flats`);

let predicted = dot(model.coefficients, [1, 75, 20]);
print(`A flat of 75 m², 20 years old, should cost about ${predicted.round().to_int()}.`);
