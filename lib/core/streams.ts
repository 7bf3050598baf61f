/** The whole body, or null as soon as it passes `maxBytes`. The rest is then thrown away. */
export async function readLimited(
  body: ReadableStream<Uint8Array> | null,
  maxBytes: number,
): Promise<Buffer | null> {
  if (!body) return Buffer.alloc(0);
  const reader = body.getReader();
  const parts: Uint8Array[] = [];
  let size = 0;
  for (let part = await reader.read(); !part.done; part = await reader.read()) {
    size += part.value.length;
    if (size > maxBytes) {
      // Cancelling would reset the connection before its sender could read our refusal.
      reader.releaseLock();
      body.pipeTo(new WritableStream()).catch(() => {});
      return null;
    }
    parts.push(part.value);
  }
  return Buffer.concat(parts);
}

/** Lines of text, in one list for each chunk: awaiting millions of single lines is slow. */
export async function* readLineBatches(
  chunks: AsyncIterable<Uint8Array>,
  encoding = "utf-8",
): AsyncGenerator<string[]> {
  const decoder = new TextDecoder(encoding);
  let rest = "";
  for await (const chunk of chunks) {
    const lines = decoder.decode(chunk, { stream: true }).split("\n");
    lines[0] = rest + lines[0];
    rest = lines.pop() ?? "";
    if (lines.length > 0) yield lines;
  }
  if (rest !== "") yield [rest];
}

/** Unlike node:readline, this passes on the stream's errors and never reads ahead. */
export async function* readLines(chunks: AsyncIterable<Uint8Array>): AsyncGenerator<string> {
  for await (const lines of readLineBatches(chunks)) yield* lines;
}
