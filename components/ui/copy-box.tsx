"use client";

import { useId, useRef, useState, type ReactNode } from "react";
import { useHydrated } from "./time";

export function CopyBox({
  label,
  text,
  rows = 2,
}: {
  label: string;
  text: string;
  rows?: number;
}): ReactNode {
  const id = useId();
  const box = useRef<HTMLTextAreaElement>(null);
  const [outcome, setOutcome] = useState("");
  async function copy(): Promise<void> {
    box.current?.select();
    try {
      await navigator.clipboard.writeText(text);
      setOutcome("Copied");
    } catch {
      // Browsers offer no clipboard over plain HTTP.
      setOutcome("Selected: now copy it");
    }
  }
  return (
    <div className="space-y-1">
      <div className="flex min-h-7 items-center gap-3 text-sm">
        <label htmlFor={id} className="grow font-medium">
          {label}
        </label>
        <span role="status" className="text-muted">
          {outcome}
        </span>
        {useHydrated() && (
          <button
            type="button"
            className="link shrink-0 py-1"
            onClick={copy}
            aria-label={`Copy ${label}`}
          >
            Copy
          </button>
        )}
      </div>
      <textarea
        id={id}
        ref={box}
        readOnly
        rows={rows}
        value={text}
        className="control bg-sunken font-mono text-xs"
      />
    </div>
  );
}
