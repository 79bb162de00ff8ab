local listing = "load sum,push 31,mul,load i,add,push 1000003,mod,store sum,load i,push 1,add,store i,load i,push 150000,less,jump_if 0"
local pop = table.remove
local function step(machine, instruction)
  local op, arg, stack = instruction.op, instruction.arg, machine.stack
  if op == "push" then stack[#stack + 1] = arg
  elseif op == "load" then stack[#stack + 1] = machine.names[arg]
  elseif op == "store" then machine.names[arg] = pop(stack)
  elseif op == "add" then local b = pop(stack); stack[#stack] = stack[#stack] + b
  elseif op == "mul" then local b = pop(stack); stack[#stack] = stack[#stack] * b
  elseif op == "mod" then local b = pop(stack); stack[#stack] = stack[#stack] % b
  elseif op == "less" then local b = pop(stack); stack[#stack] = stack[#stack] < b
  elseif pop(stack) then machine.next = arg end
end
local program = {}
for op, arg in listing:gmatch("([%a_]+) ?(%w*)") do program[#program + 1] = { op = op, arg = tonumber(arg) or arg } end
local machine = { stack = {}, names = { sum = 0, i = 0 }, next = 0 }
while machine.next < #program do
  machine.next = machine.next + 1
  step(machine, program[machine.next])
end
return machine.names.sum
