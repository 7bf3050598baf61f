import type { ReactNode } from "react";
import { SentenceText } from "@/components/happenings/happening-list";
import { Time } from "@/components/ui/time";
import { NEWS_LABELS, type NewsItem } from "@/lib/events/news";

export function NewsList({ items }: { items: NewsItem[] }): ReactNode {
  return (
    <ul className="divide-y divide-line text-sm *:py-2.5 *:first:pt-0 *:last:pb-0">
      {items.map(({ key, kind, at, sentence, path }) => (
        <li key={key}>
          <SentenceText sentence={sentence} />
          <span className="sub">
            {kind === "draw" ? (
              <a href={path} className="link">
                {NEWS_LABELS[kind]}
              </a>
            ) : (
              NEWS_LABELS[kind]
            )}{" "}
            · <Time at={at} style={kind === "lead" ? "day" : "full"} />
          </span>
        </li>
      ))}
    </ul>
  );
}
