local function escape_time(cx, cy)
  local x, y, steps = 0.0, 0.0, 0
  while steps < 100 and x * x + y * y < 4.0 do
    x, y = x * x - y * y + cx, 2.0 * x * y + cy
    steps = steps + 1
  end
  return steps
end
local total = 0
for row = 0, 399 do
  for col = 0, 399 do total = total + escape_time(col / 150.3 - 2.0, row / 200.3 - 1.0) end
end
return total
