local function plus(a, b) return { a[1] + b[1], a[2] + b[2], a[3] + b[3] } end
local function scaled(a, k) return { a[1] * k, a[2] * k, a[3] * k } end
local function slope(p) return { 10.0 * (p[2] - p[1]), p[1] * (14.0 - p[3]) - p[2], p[1] * p[2] - 8.0 / 3.0 * p[3] } end
local point, h = { 1.0, 1.0, 1.0 }, 0.001
for _ = 1, 200000 do
  local k1 = slope(point)
  local k2 = slope(plus(point, scaled(k1, h / 2.0)))
  local k3 = slope(plus(point, scaled(k2, h / 2.0)))
  local k4 = slope(plus(point, scaled(k3, h)))
  point = plus(point, scaled(plus(plus(k1, k4), scaled(plus(k2, k3), 2.0)), h / 6.0))
end
return string.format("%.0f.0", point[3] * 1000.0)
