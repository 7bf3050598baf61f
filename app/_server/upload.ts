/** The chosen file, or else the pasted cells. Empty if there is neither. */
export async function newFile(form: FormData, pasted = ""): Promise<Buffer> {
  const file = form.get("file");
  return file instanceof Blob && file.size > 0
    ? Buffer.from(await file.arrayBuffer())
    : Buffer.from(pasted.trim() && pasted);
}
