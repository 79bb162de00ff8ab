function distance(a, b) {
  const row = [];
  for (let j = 0; j <= b.length; j++) row.push(j);
  for (let i = 1; i <= a.length; i++) {
    let diagonal = row[0];
    row[0] = i;
    for (let j = 1; j <= b.length; j++) {
      const above = row[j];
      row[j] = Math.min(Math.min(above, row[j - 1]) + 1, diagonal + (a[i - 1] === b[j - 1] ? 0 : 1));
      diagonal = above;
    }
  }
  return row.at(-1);
}

export default () => {
  let total = 0;
  for (let n = 0; n < 2500; n++)
    total += distance(`reading ${n * 31} from the north gauge`, `readings ${n * 17} at the southern gauge`);
  return `${total}`;
};
