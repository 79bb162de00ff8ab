export default () => {
  let state = 42;
  let check = 0;
  for (let i = 0; i < 4_000_000; i++) {
    state = (Math.imul(state, 1103515245) + 12345) & 0x7fffffff;
    check = Math.imul(check, 1000003) ^ state;
  }
  return `${check >>> 0}`;
};
