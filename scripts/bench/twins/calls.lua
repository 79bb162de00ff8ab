local function ways(n)
  if n < 3 then return math.max(n, 1) end
  return ways(n - 1) + ways(n - 2) + ways(n - 3)
end
return ways(27)
