import type { ListKind } from "./types";

/** How the kinds of source differ, for the rules and the pages. */
export interface Traits {
  service: string;
  /** Its points, as in "1,000 points" and "1 point". */
  points: string;
  point: string;
  hasUnits: boolean;
  /** A total is the person's, whatever team they were in. Otherwise it is what they gave this team. */
  followsPerson: boolean;
  /** Its rows are known by an id, so names can change, and two can be the same. */
  hasIds: boolean;
  /** It publishes about hourly at times of its own. Otherwise each request is a reading. */
  isPublished: boolean;
  /** It has many projects, and validates work days after it was returned. */
  hasProjects: boolean;
  /** What an entrant types to sign up, and where they find it. */
  nameLabel: string;
  nameHint: string;
}

export const TRAITS: Record<ListKind, Traits> = {
  folding: {
    service: "Folding@home",
    points: "points",
    point: "point",
    hasUnits: true,
    followsPerson: false,
    hasIds: false,
    isPublished: true,
    hasProjects: false,
    nameLabel: "Folding name",
    nameHint: "The user name in your Folding@home client. Capitals count. No passkey is needed.",
  },
  boinc: {
    service: "BOINC",
    points: "credit",
    point: "credit",
    hasUnits: false,
    followsPerson: true,
    hasIds: true,
    isPublished: false,
    hasProjects: true,
    nameLabel: "Name or user ID",
    nameHint: "As on your account’s page at the project. We never ask for your account key.",
  },
};
