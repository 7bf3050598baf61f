/** Whether every word of the search occurs in the text. "rtx3080" finds "RTX 3080". */
export function matchesWords(search: string, text: string): boolean {
  const haystack = text.toLowerCase().replace(/\s/g, "");
  return search
    .toLowerCase()
    .split(/\s+/)
    .every((word) => haystack.includes(word));
}
