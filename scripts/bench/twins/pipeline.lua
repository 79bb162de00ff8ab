local function filter(list, test)
  local kept = {}
  for _, item in ipairs(list) do if test(item) then kept[#kept + 1] = item end end
  return kept
end
local function map(list, transform)
  local results = {}
  for i, item in ipairs(list) do results[i] = transform(item) end
  return results
end
local function reduce(list, combine, total)
  for _, item in ipairs(list) do total = combine(total, item) end
  return total
end
local orders, revenue = {}, 0.0
for i = 0, 19999 do orders[i + 1] = { id = i, units = i * 7919 % 101, price = i % 97 + 0.25 } end
for minimum = 0, 24 do
  local totals = map(filter(orders, function(o) return o.units > minimum end), function(o) return o.price * o.units end)
  table.sort(totals, function(a, b) return a < b end)
  revenue = revenue + reduce(totals, function(sum, t) return sum + t end, 0.0)
end
return string.format("%.2f", revenue)
