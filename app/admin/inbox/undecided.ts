import { cache } from "react";
import { getApp } from "@/lib/platform/app";
import { countUndecided } from "@/lib/review/inbox";

/** Counted once for both the menu and the overview. */
export const undecidedCount = cache(() => countUndecided(getApp().db, getApp().clock()));
