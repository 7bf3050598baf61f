import clsx from "clsx";
import type { ReactNode } from "react";
import { OutsideLink } from "@/components/ui/link";
import type { Project } from "@/lib/rigs/projects";

/** About three lines on a phone. */
const SHORT_DESCRIPTION = 130;

/** What the work is for. */
export function ProjectNote({ project }: { project: Project }): ReactNode {
  const { cause, researcher, institution, description, aboutResearcher, link } = project;
  const by = [researcher, institution].filter(Boolean).join(", ");
  const isLong = description.length > SHORT_DESCRIPTION;
  return (
    <div className="group space-y-1.5 rounded-xl bg-sunken px-3.5 py-3 text-sm">
      <p>
        <span className="sub">What this work is for</span>
        <b className="text-base">{cause ? `${cause} research` : "Research"}</b>
        {by && <bdi className="sub">{by}</bdi>}
      </p>
      {description && (
        <p
          className={clsx(
            "whitespace-pre-line",
            isLong && "line-clamp-2 group-has-open:line-clamp-none",
          )}
        >
          {description}
        </p>
      )}
      {(isLong || aboutResearcher || link) && (
        <details className="space-y-1.5">
          <summary className="w-fit py-0.5 font-semibold text-accent">Read more</summary>
          {aboutResearcher && <p className="whitespace-pre-line text-muted">{aboutResearcher}</p>}
          {link && <OutsideLink href={link}>{new URL(link).hostname}</OutsideLink>}
        </details>
      )}
    </div>
  );
}
