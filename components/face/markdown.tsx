import type { ReactNode } from "react";
import { renderMarkdown } from "@/lib/core/markdown";

/** What the organiser wrote, inside a card. Its headings rank below the card's own. */
export function Markdown({ text }: { text: string }): ReactNode {
  return (
    <div
      dir="auto"
      className="prose markdown"
      dangerouslySetInnerHTML={{ __html: renderMarkdown(text, 2) }}
    />
  );
}

export const MARKDOWN_HINT =
  "Plain text works, and so does Markdown: **bold**, # Heading, - list, [words](https://…).";
