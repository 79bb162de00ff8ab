function add(node, word, at) {
  node.count++;
  if (at === word.length) return;
  if (!node.next.has(word[at])) node.next.set(word[at], { count: 0, next: new Map() });
  add(node.next.get(word[at]), word, at + 1);
}

function under(root, prefix) {
  let node = root;
  for (const letter of prefix) {
    node = node.next.get(letter);
    if (!node) return 0;
  }
  return node.count;
}

export default function () {
  const root = { count: 0, next: new Map() };
  let found = 0;
  for (let n = 0; n < 80000; n++) {
    const word = ((n * 7919) % 30011).toString(8);
    add(root, word, 0);
    found += under(root, word.slice(0, 3));
  }
  return `${found}`;
}
