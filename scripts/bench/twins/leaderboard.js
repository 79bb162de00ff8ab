export default function () {
  const scores = new Map();
  let checksum = 0;
  for (let round = 0; round < 400; round++) {
    for (let game = 0; game < 200; game++) {
      const name = `player${(round * 31 + game * 17) % 300}`;
      scores.set(name, (scores.get(name) ?? 0) + ((round + game) % 10));
    }
    const rows = [...scores].map(([name, score]) => ({ name, score }));
    rows.sort((a, b) => b.score - a.score || (a.name < b.name ? -1 : 1));
    for (const [rank, row] of rows.slice(0, 10).entries()) checksum += row.score * rank + row.name.length;
  }
  return `${checksum}`;
}
