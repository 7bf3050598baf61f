import { MAX_MESSAGE_BYTES } from "./client";

export interface PyonMessage {
  name: string;
  value: unknown;
}

const LITERALS: Record<string, string> = { True: "true", False: "false", None: "null" };

/** PyON is JSON with Python's literals and \xNN escapes. Undefined if it is not that either. */
export function parsePyon(body: string): unknown {
  const json = body.replace(/"(?:[^"\\\n]|\\.)*"?|True|False|None/g, (token) => {
    return (
      LITERALS[token] ??
      token.replace(/\\(x[0-9a-fA-F]{2}|.)/g, (escape, code: string) =>
        code.length === 3 ? `\\u00${code.slice(1)}` : code === "'" ? code : escape,
      )
    );
  });
  try {
    return JSON.parse(json);
  } catch {
    return undefined;
  }
}

/** Picks messages out of a v7 command session, however the text is cut. */
export class PyonReader {
  private partialLine = "";
  private current?: { name: string; body: string };

  push(text: string): PyonMessage[] {
    const lines = (this.partialLine + text).split("\n");
    this.partialLine = (lines.pop() ?? "").slice(-MAX_MESSAGE_BYTES);
    return lines.flatMap((line) => this.takeLine(line.trimEnd()));
  }

  private takeLine(line: string): PyonMessage[] {
    const name = /(?:^|> )PyON \d+ ([\w-]+)$/.exec(line)?.[1];
    const { current } = this;
    if (name) this.current = { name, body: "" };
    else if (current && line === "---") {
      this.current = undefined;
      const value = parsePyon(current.body);
      if (value !== undefined) return [{ name: current.name, value }];
    } else if (current && current.body.length < MAX_MESSAGE_BYTES) current.body += `${line}\n`;
    return [];
  }
}
