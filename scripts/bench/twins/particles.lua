local bodies, dt, sqrt = {}, 0.001, math.sqrt
for a = 0.0, 5.0 do bodies[#bodies + 1] = { x = a * 1.5, y = a * a * 0.3, vx = 0.0, vy = a * 0.1, mass = 1.0 + a } end
for _ = 1, 40000 do
  for i = 1, #bodies do
    for j = 1, #bodies do
      if i ~= j then
        local dx, dy = bodies[j].x - bodies[i].x, bodies[j].y - bodies[i].y
        local d2 = dx * dx + dy * dy + 5.0
        local pull = bodies[j].mass * dt / (d2 * sqrt(d2))
        bodies[i].vx = bodies[i].vx + dx * pull
        bodies[i].vy = bodies[i].vy + dy * pull
      end
    end
  end
  for _, body in ipairs(bodies) do body.x, body.y = body.x + body.vx * dt, body.y + body.vy * dt end
end
return string.format("%.0f.0", bodies[1].x * 1000.0)
