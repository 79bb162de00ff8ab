local function is_free(board, row, column)
  return not board.columns[column] and not board.rising[row + column] and not board.falling[row - column + board.size]
end
local function mark(board, row, column, taken)
  board.columns[column], board.rising[row + column], board.falling[row - column + board.size] = taken, taken, taken
end
local function solve(board, row)
  if row > board.size then board.found = board.found + 1; return end
  for column = 1, board.size do
    if is_free(board, row, column) then
      mark(board, row, column, true)
      solve(board, row + 1)
      mark(board, row, column, false)
    end
  end
end
local board = { size = 11, found = 0, columns = {}, rising = {}, falling = {} }
for i = 1, 23 do board.columns[i], board.rising[i], board.falling[i] = false, false, false end
solve(board, 1)
return board.found
