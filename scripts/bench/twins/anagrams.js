function word(seed) {
  let text = "";
  for (let place = 0, n = seed; place < 6; place++, n = Math.trunc(n / 9)) text += "etaoinshr"[n % 9];
  return text;
}

export default function () {
  const groups = new Map();
  for (let n = 0; n < 80000; n++) {
    const text = word(n * 13);
    const key = [...text].sort().join("");
    if (groups.has(key)) groups.get(key).push(text);
    else groups.set(key, [text]);
  }
  return `${groups.size} ${[...groups.values()].filter((group) => group.length > 50).length}`;
}
