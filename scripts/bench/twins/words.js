export default () => {
  const stems = ["alpha", "Beta", "gamma", "DELTA", "epsilon", "zeta", "eta"];
  const counts = new Map();
  let state = 7;
  for (let lineNumber = 0; lineNumber < 120_000; lineNumber++) {
    let line = "";
    for (let w = 0; w < 8; w++) {
      state = (state * 75 + 74) % 65537;
      line += `${stems[state % 7]}${state % 499} `;
    }
    for (const word of line.toLowerCase().trim().split(" ")) counts.set(word, (counts.get(word) ?? 0) + 1);
  }
  return `${counts.size} ${Math.max(...counts.values())}`;
};
