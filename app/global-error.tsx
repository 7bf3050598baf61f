"use client";

import type { ReactNode } from "react";
import ErrorPage, { type ErrorProps } from "./error";
import "./globals.css";

/** Stands in for the root layout when that itself fails. */
export default function GlobalError({ error }: ErrorProps): ReactNode {
  return (
    <html lang="en">
      <body className="px-3 py-8">
        <title>Unavailable</title>
        <ErrorPage error={error} />
      </body>
    </html>
  );
}
