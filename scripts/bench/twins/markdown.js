function inline(text) {
  let out = "";
  let bold = false;
  for (const part of text.split("**")) {
    out += bold ? `<b>${part}</b>` : part;
    bold = !bold;
  }
  return out;
}

export default function () {
  const lines = [
    "# Title of the page",
    "- first **item** here",
    "- second item",
    "",
    "  Plain text with **two** bold **words**.  ",
  ];
  let size = 0;
  for (let round = 0; round < 40000; round++) {
    const html = [];
    for (const whole of lines) {
      const line = whole.trim();
      if (line.startsWith("# ")) html.push(`<h1>${line.slice(2).toUpperCase()} ${round}</h1>`);
      else if (line.startsWith("- ")) html.push(`<li>${inline(line.slice(2))}</li>`);
      else if (line !== "") html.push(`<p>${inline(line)}</p>`);
    }
    size += html.reduce((sum, piece) => sum + piece.length, 0);
  }
  return `${size}`;
}
