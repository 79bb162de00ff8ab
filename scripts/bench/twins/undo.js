function apply(document, { kind, at, text }) {
  const lines = document.lines.slice();
  if (kind === "add") lines.push(text);
  else if (kind === "edit" && lines.length > 0) lines[at % lines.length] += "!";
  else if (kind === "drop" && lines.length > 20) lines.splice(at % 20, 1);
  return { lines, version: document.version + 1 };
}

export default function () {
  let document = { lines: [], version: 0 };
  let history = [];
  let size = 0;
  for (let n = 0; n < 300000; n++) {
    if (n % 7 === 6) {
      document = history.pop();
    } else {
      history.push(document);
      const kind = ["add", "edit", "drop", "drop"][n % 4];
      document = apply(document, { kind, at: n, text: `line ${n}` });
    }
    if (history.length > 100) history = history.slice(-50);
    size += document.lines.length;
  }
  return `${document.version} ${size}`;
}
