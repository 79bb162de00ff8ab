const ways = (n) => (n < 3 ? Math.max(n, 1) : ways(n - 1) + ways(n - 2) + ways(n - 3));
export default () => `${ways(27)}`;
