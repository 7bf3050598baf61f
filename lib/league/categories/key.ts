const MAX_STEM_LENGTH = 30;

/** What the APIs call a category, such as OLD_CARDS. It stays when the name changes. */
export function newCategoryKey(name: string, taken: string[]): string {
  const words =
    name
      .normalize("NFKD")
      .replace(/\p{M}/gu, "")
      .toUpperCase()
      .match(/[A-Z\d]+/g) ?? [];
  const stem = (/^[A-Z]/.test(words[0] ?? "") ? words : ["CATEGORY", ...words])
    .join("_")
    .slice(0, MAX_STEM_LENGTH);
  let key = stem;
  for (let number = 2; taken.includes(key); number += 1) key = `${stem}_${number}`;
  return key;
}
