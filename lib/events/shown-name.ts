/** Folding names hold tabs, line ends and worse. Each shows as a sign, so that namesakes differ. */
export function shownName(name: string): string {
  const visible = name
    .replace(/^ | $/g, "·")
    .replace(
      /[\p{Cc}\u202A-\u202E\u2066-\u2069]/gu,
      (mark) => ({ "\t": "⇥", "\n": "↵" })[mark] ?? "\uFFFD",
    );
  return visible || "(no name)";
}
