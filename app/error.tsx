"use client";

import type { ReactNode } from "react";

export interface ErrorProps {
  /** An error from the server has the request id as its digest. */
  error: Error & { digest?: string };
}

export default function ErrorPage({ error }: ErrorProps): ReactNode {
  return (
    <div className="mx-auto max-w-xl space-y-4">
      <h1 className="text-2xl font-bold">This page is unavailable for a moment</h1>
      <p className="text-muted">The site could not load its data. No points are being lost.</p>
      {error.digest && (
        <p className="text-muted">
          Request id: <code className="select-all">{error.digest}</code>
        </p>
      )}
      <button className="button button-primary" onClick={() => location.reload()}>
        Try again
      </button>
    </div>
  );
}
