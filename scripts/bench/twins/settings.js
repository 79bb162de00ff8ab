function merged(base, layer) {
  const result = { ...base };
  for (const key of Object.keys(layer)) {
    const areMaps = typeof base[key] === "object" && typeof layer[key] === "object";
    result[key] = areMaps ? merged(base[key], layer[key]) : layer[key];
  }
  return result;
}

function flat(value, prefix) {
  if (typeof value !== "object") return [`${prefix}=${value}`];
  const lines = [];
  for (const key of Object.keys(value)) lines.push(...flat(value[key], `${prefix}.${key}`));
  return lines;
}

export default function () {
  const defaults = { db: { host: "localhost", pool: { max: 8, min: 1 } }, log: { level: "info" }, port: 80 };
  let size = 0;
  for (let n = 0; n < 30000; n++) {
    const settings = merged(defaults, { db: { pool: { max: n } }, name: `app${n % 9}` });
    for (const line of flat(merged(settings, { log: { json: true } }), "app")) size += line.length;
  }
  return `${size}`;
}
