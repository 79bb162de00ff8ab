const account = (balance) => ({
  balance,
  moves: 0,
  deposit(amount) {
    this.balance += amount;
    this.moves++;
  },
  withdraw(amount) {
    if (amount > this.balance) return false;
    this.balance -= amount;
    this.moves++;
    return true;
  },
});

export default () => {
  const accounts = Array.from({ length: 50 }, (_, i) => account(i * 10));
  let refused = 0;
  for (let t = 0; t < 1_500_000; t++) {
    const amount = t % 89;
    if (accounts[t % 50].withdraw(amount)) accounts[(t * 7) % 47].deposit(amount);
    else refused++;
  }
  return `${refused}`;
};
