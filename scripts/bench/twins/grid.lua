local n, heat = 120, {}
for r = 1, n do
  heat[r] = {}
  for c = 1, n do heat[r][c] = r == 1 and 100.0 or 0.0 end
end
for _ = 1, 250 do
  local before = {}
  for r = 1, n do before[r] = table.move(heat[r], 1, n, 1, {}) end
  for r = 2, n - 1 do
    for c = 2, n - 1 do
      heat[r][c] = (before[r - 1][c] + before[r + 1][c] + before[r][c - 1] + before[r][c + 1]) / 4.0
    end
  end
end
return string.format("%.0f.0", heat[6][61] * 1000.0)
