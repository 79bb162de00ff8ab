local min, byte = math.min, string.byte
local function distance(a, b)
  local row = {}
  for j = 0, #b do row[j + 1] = j end
  for i = 1, #a do
    local diagonal = row[1]
    row[1] = i
    for j = 1, #b do
      local above = row[j + 1]
      row[j + 1] = min(min(above, row[j]) + 1, diagonal + (byte(a, i) == byte(b, j) and 0 or 1))
      diagonal = above
    end
  end
  return row[#row]
end
local total = 0
for n = 0, 2499 do
  total = total + distance("reading " .. n * 31 .. " from the north gauge", "readings " .. n * 17 .. " at the southern gauge")
end
return total
