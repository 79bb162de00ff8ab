// Three-element vectors, made and dropped by small functions.
fn plus(a, b) {
    [a[0] + b[0], a[1] + b[1], a[2] + b[2]]
}

fn scaled(a, k) {
    [a[0] * k, a[1] * k, a[2] * k]
}

fn slope(p) {
    [10.0 * (p[1] - p[0]), p[0] * (14.0 - p[2]) - p[1], p[0] * p[1] - 8.0 / 3.0 * p[2]]
}

let point = [1.0, 1.0, 1.0];
let h = 0.001;
for step in 0..200_000 {
    let k1 = slope(point);
    let k2 = slope(plus(point, scaled(k1, h / 2.0)));
    let k3 = slope(plus(point, scaled(k2, h / 2.0)));
    let k4 = slope(plus(point, scaled(k3, h)));
    point = plus(point, scaled(plus(plus(k1, k4), scaled(plus(k2, k3), 2.0)), h / 6.0));
}
print((point[2] * 1000.0).round());
