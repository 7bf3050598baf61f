import { z } from "zod";
import type { GetJson } from "./http";
import { briefly } from "./patience";
import { plainText } from "./plain-text";
import type { ProjectClient, ProjectText } from "./types";

const MAX_NAME = 120;
const MAX_DESCRIPTION = 2000;
const MAX_ABOUT_RESEARCHER = 600;
const MAX_LINK = 300;

/** Empty for anything but text, so that one odd field does not cost the others. */
const text = z.string().catch("");
const prose = (maxLength: number): z.ZodType<string> =>
  text.transform((html) => plainText(html, maxLength));
const name = prose(MAX_NAME).transform((words) => words.replaceAll("\n", " "));

/** The address may lack a scheme. */
function linkOf(address: string): string {
  const whole = /^[a-z][a-z\d+-]*:/i.test(address) ? address : `https://${address}`;
  if (!URL.canParse(whole)) return "";
  const { protocol, hostname, username, password, href } = new URL(whole);
  const isWebPage = /^https?:$/.test(protocol) && hostname.includes(".") && !username && !password;
  return isWebPage && href.length <= MAX_LINK ? href : "";
}

const project = z
  .object({
    error: z.unknown().optional(),
    status: text,
    cause: name,
    manager: name,
    institution: name,
    url: text,
    description: prose(MAX_DESCRIPTION),
    mdescription: prose(MAX_ABOUT_RESEARCHER),
  })
  .transform((reply): ProjectText | null => {
    const { error, status, cause, manager, institution, url, description, mdescription } = reply;
    if (error || status === "error" || !(cause || manager || description)) return null;
    return {
      cause,
      researcher: manager,
      institution,
      link: linkOf(url.trim()),
      description,
      aboutResearcher: mdescription,
    };
  });

const projectReply = z.preprocess(
  (reply) => (Array.isArray(reply) ? (reply[0] ?? null) : reply),
  project.nullable(),
);

export function createProjectClient(getJson: GetJson): ProjectClient {
  return {
    async read(id, patience) {
      const reply = await getJson(`/project/${id}`, projectReply, briefly(patience));
      return !reply.ok && reply.failure.kind === "not-found" ? { ok: true, value: null } : reply;
    },
  };
}
