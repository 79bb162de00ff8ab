local state, check = 42, 0
for _ = 1, 4000000 do
  state = (state * 1103515245 + 12345) % 2147483648
  check = (check * 1000003 ~ state) & 0xFFFFFFFF
end
return check
