const grow = (depth) =>
  depth === 0 ? { left: null, right: null } : { left: grow(depth - 1), right: grow(depth - 1) };
const count = (tree) => (tree.left === null ? 1 : 1 + count(tree.left) + count(tree.right));

export default () => {
  let nodes = 0;
  for (let round = 0; round < 80; round++) nodes += count(grow(13));
  return `${nodes}`;
};
