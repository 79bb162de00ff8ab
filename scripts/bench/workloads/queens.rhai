// Backtracking, with the board as `this`.
fn is_free(row, column) {
    !this.columns[column] && !this.rising[row + column] && !this.falling[row - column + this.size]
}

fn mark(row, column, taken) {
    this.columns[column] = taken;
    this.rising[row + column] = taken;
    this.falling[row - column + this.size] = taken;
}

fn solve(row) {
    if row == this.size {
        this.found += 1;
        return;
    }
    for column in 0..this.size {
        if this.is_free(row, column) {
            this.mark(row, column, true);
            this.solve(row + 1);
            this.mark(row, column, false);
        }
    }
}

let flags = [];
flags.pad(23, false);
let board = #{ size: 11, found: 0, columns: flags, rising: flags, falling: flags };
board.solve(0);
print(board.found);
