import type { GridRow } from "./grid.ts";

export function cleanName(cell: string): string {
  return cell.replaceAll("\ufeff", "").replace(/\s+/g, " ").trim().normalize();
}

/** In an upper row, a name also covers the empty cells after it that have a name below. */
export function joinHeaderRows(rows: readonly GridRow[]): string[] {
  const width = Math.max(...rows.map((row) => row.cells.length));
  const groups = rows.map(() => "");
  return Array.from({ length: width }, (_, column) => {
    const parts = rows.map((row) => cleanName(row.cells[column] ?? ""));
    const lowest = parts.findLastIndex(Boolean);
    for (const [level, part] of parts.entries()) {
      groups[level] = part || (level < lowest ? groups[level] : "");
    }
    return groups.filter(Boolean).join(" ");
  });
}

/** Names an empty one by its position, and numbers a repeat so that it takes no other column's name. */
export function uniqueNames(names: readonly string[]): string[] {
  const taken = new Set(names);
  const given = new Set<string>();
  const nextSuffix = new Map<string, number>();
  return names.map((written, index) => {
    const base = written || `column_${index + 1}`;
    let name = base;
    let suffix = nextSuffix.get(base) ?? 2;
    while (given.has(name) || (name !== written && taken.has(name))) name = `${base}_${suffix++}`;
    nextSuffix.set(base, suffix);
    given.add(name);
    return name;
  });
}
