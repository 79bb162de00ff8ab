local paths = { "/", "/login", "/api/users", "/api/orders", "/static/app.js" }
local lines, totals, digits = {}, {}, 0
for i = 0, 19999 do
  local level = i % 11 == 0 and "ERROR" or "INFO"
  lines[i + 1] = "2024-03-" .. 10 + i % 19 .. " [" .. level .. "] GET " .. paths[i % 5 + 1] .. "?id=" .. i .. " " .. i * 37 % 900 .. "ms "
end
for _ = 1, 10 do
  for _, line in ipairs(lines) do
    local fields = {}
    for field in line:gmatch("%S+") do fields[#fields + 1] = field end
    local path = fields[4]:sub(1, fields[4]:find("?", 1, true) - 1)
    totals[path] = totals[path] or { errors = 0, time = 0 }
    totals[path].time = totals[path].time + tonumber(fields[5]:sub(1, -3))
    if fields[2]:find("ERROR", 1, true) and path:sub(1, 4) == "/api" then totals[path].errors = totals[path].errors + 1 end
    for position = 1, #fields[1] do
      local c = fields[1]:byte(position)
      if c >= 48 and c <= 57 then digits = digits + 1 end
    end
  end
end
return totals["/api/users"].errors .. " " .. totals["/login"].time .. " " .. digits
