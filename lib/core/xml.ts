/** For text and attribute values alike. Drops the two characters that XML forbids outright. */
export function escapeXml(text: string | number): string {
  return String(text)
    .replace(/[\uFFFE\uFFFF]/g, "")
    .replace(/[&<>"']/g, (mark) => `&#${mark.charCodeAt(0)};`);
}
