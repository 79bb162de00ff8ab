#!/usr/bin/env rhaikit
// A model from a table: what do floor area, age and district add to the rent of a flat?
// The data are simulated, so that the estimates can be held against the truth.
// usage: rhaikit regression.rhai [PICTURE.png|.svg|.pdf]
rng(7);
let count = 90;
let area = 30 + 70 * tensor(rand([count]));
let age = tensor(randi([0, 80], [count]));
let district = sample(["centre", "harbour", "suburb"], count, #{ replace: true });

let premium = #{ centre: 0, harbour: -90, suburb: -240 };
let rent = 350
    + 11.5 * area
    - 2 * age
    + district.map(|name| premium[name])
    + 45 * tensor(randn([count]));
let flats = table(#{ area: area, age: age, district: district, rent: rent });

let model = fitlm(flats, "rent ~ area + age + district");
print(summary(model));
for (truth, i) in [350, 11.5, -2, premium.harbour, premium.suburb] {
    assert_approx_eq(model.coefficients[i], truth, 3.0 * model.standard_errors[i]);
}

let offer = model.predict(#{ area: 75, age: 20, district: "harbour" }, #{ interval: "prediction" });
print(
    format(
        "\n75 m² by the harbour, 20 years old, should cost {:,.0} to {:,.0}.",
        offer.lower[0],
        offer.upper[0],
    ),
);

// A panel for each district, with what the model expects of a flat of average age.
let typical = flats.with_column("age", mean(age)).sort_by(["district", "area"]);
let expected = model.predict(typical, #{ interval: "confidence" });
let line = plot_line(typical.with_column("rent", expected.fit), "area", "rent")
    .band(expected.lower, expected.upper);
let figure = (line.label("model") + plot_scatter(flats, "area", "rent").label("flats"))
    .facet("district")
    .x_label("floor area (m²)");
print(figure);

if args().len() > 0 {
    figure.save(args()[0]);
}
