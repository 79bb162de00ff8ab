local stems = { "alpha", "Beta", "gamma", "DELTA", "epsilon", "zeta", "eta" }
local counts, state = {}, 7
for _ = 1, 120000 do
  local line = ""
  for _ = 1, 8 do
    state = (state * 75 + 74) % 65537
    line = line .. stems[state % 7 + 1] .. state % 499 .. " "
  end
  for word in line:lower():gmatch("%S+") do counts[word] = (counts[word] or 0) + 1 end
end
local size, top = 0, 0
for _, count in pairs(counts) do size, top = size + 1, math.max(top, count) end
return size .. " " .. top
