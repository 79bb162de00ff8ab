export default () => {
  const paths = ["/", "/login", "/api/users", "/api/orders", "/static/app.js"];
  const lines = Array.from(
    { length: 20_000 },
    (_, i) =>
      `2024-03-${10 + (i % 19)} [${i % 11 === 0 ? "ERROR" : "INFO"}] GET ${paths[i % 5]}?id=${i} ${(i * 37) % 900}ms `,
  );
  const totals = new Map();
  let digits = 0;
  for (let round = 0; round < 10; round++) {
    for (const line of lines) {
      const fields = line.trim().split(" ");
      const path = fields[3].slice(0, fields[3].indexOf("?"));
      if (!totals.has(path)) totals.set(path, { errors: 0, time: 0 });
      totals.get(path).time += Number(fields[4].slice(0, -2));
      if (fields[1].includes("ERROR") && path.startsWith("/api")) totals.get(path).errors++;
      for (const c of fields[0]) {
        if (c >= "0" && c <= "9") digits++;
      }
    }
  }
  return `${totals.get("/api/users").errors} ${totals.get("/login").time} ${digits}`;
};
