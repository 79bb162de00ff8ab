local function account(opening)
  local self = { balance = opening, moves = 0 }
  function self:deposit(amount)
    self.balance, self.moves = self.balance + amount, self.moves + 1
  end
  function self:withdraw(amount)
    if amount > self.balance then return false end
    self.balance, self.moves = self.balance - amount, self.moves + 1
    return true
  end
  return self
end
local accounts, refused = {}, 0
for i = 0, 49 do accounts[i + 1] = account(i * 10) end
for t = 0, 1499999 do
  local amount = t % 89
  if accounts[t % 50 + 1]:withdraw(amount) then accounts[t * 7 % 47 + 1]:deposit(amount) else refused = refused + 1 end
end
return refused
