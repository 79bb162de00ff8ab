const isFree = (board, row, column) =>
  !board.columns[column] && !board.rising[row + column] && !board.falling[row - column + board.size];

function mark(board, row, column, taken) {
  board.columns[column] = taken;
  board.rising[row + column] = taken;
  board.falling[row - column + board.size] = taken;
}

function solve(board, row) {
  if (row === board.size) board.found++;
  for (let column = 0; column < board.size && row < board.size; column++) {
    if (!isFree(board, row, column)) continue;
    mark(board, row, column, true);
    solve(board, row + 1);
    mark(board, row, column, false);
  }
}

export default () => {
  const flags = () => Array(23).fill(false);
  const board = { size: 11, found: 0, columns: flags(), rising: flags(), falling: flags() };
  solve(board, 0);
  return `${board.found}`;
};
