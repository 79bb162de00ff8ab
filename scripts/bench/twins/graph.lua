local function heap_push(heap, item)
  local i = #heap + 1
  heap[i] = item
  while i > 1 and heap[i // 2][1] > item[1] do
    heap[i], heap[i // 2] = heap[i // 2], item
    i = i // 2
  end
end
local function heap_pop(heap)
  local top, last = heap[1], table.remove(heap)
  if #heap == 0 then return top end
  local i = 1
  while 2 * i <= #heap do
    local child = 2 * i
    if child < #heap and heap[child + 1][1] < heap[child][1] then child = child + 1 end
    if last[1] <= heap[child][1] then break end
    heap[i], i = heap[child], child
  end
  heap[i] = last
  return top
end
local n, edges, best = 60000, {}, {}
for node = 0, n - 1 do
  edges[node], best[node] = {}, 1 << 30
  for k = 1, 5 do edges[node][k] = { to = (node * k * 7 + k * k) % n, cost = (node + k * 13) % 29 + 1 } end
end
best[0] = 0
local heap = { { 0, 0 } }
while #heap > 0 do
  local entry = heap_pop(heap)
  if entry[1] <= best[entry[2]] then
    for _, edge in ipairs(edges[entry[2]]) do
      local cost = entry[1] + edge.cost
      if cost < best[edge.to] then
        best[edge.to] = cost
        heap_push(heap, { cost, edge.to })
      end
    end
  end
end
local hops, queue, head = { ["0"] = 0 }, { 0 }, 1
while head <= #queue do
  local node = queue[head]
  head = head + 1
  for _, edge in ipairs(edges[node]) do
    local key = tostring(edge.to)
    if not hops[key] then
      hops[key] = hops[tostring(node)] + 1
      queue[#queue + 1] = edge.to
    end
  end
end
local sum = 0
for node = 0, n - 1 do sum = sum + best[node] end
return sum .. " " .. #queue
