// Next.js answers 500 to a form that it distrusts or cannot read, before any action sees it.
import { Refusal } from "@/lib/core/refusal";

/** React's own fields: numbered parts of JSON, with a prefix if the page ran no JavaScript. */
const PART = /^(\$ACTION_[^:]+:)?\d+$/;
/** How React writes a value that JSON lacks, or the form itself. */
const LITERAL = /^\$(\$|D|(undefined|NaN|-?Infinity|-0|n-?\d+|K[0-9a-f]+|T)$)/;
const REFERENCE = /^\$[@QW]?([0-9a-f]+)(:|$)/;
const MAX_ARGUMENTS = 10;

function readPart(form: FormData, prefix: string, text: unknown): unknown {
  return JSON.parse(String(text), (_, value: unknown) => {
    if (typeof value !== "string" || !value.startsWith("$") || LITERAL.test(value)) return value;
    if (form.has(prefix + parseInt(REFERENCE.exec(value)?.[1] ?? "", 16))) return value;
    throw new SyntaxError("It refers to a part that is missing.");
  });
}

async function isReadable(request: Request): Promise<boolean> {
  try {
    const form = await request.formData();
    const parts = new Map<string, unknown>();
    for (const [name, text] of form) {
      const match = PART.exec(name);
      if (!match) continue;
      if (parts.has(name)) return false;
      parts.set(name, readPart(form, match[1] ?? "", text));
    }
    const argumentLists = request.headers.has("next-action")
      ? ["0"]
      : [...form.keys()].flatMap((name) =>
          name.startsWith("$ACTION_REF_") ? [`${name.replace("REF_", "")}:1`] : [],
        );
    return argumentLists
      .map((name) => parts.get(name))
      .every((list) => Array.isArray(list) && list.length <= MAX_ARGUMENTS);
  } catch {
    return false;
  }
}

/** For a POST to a page of the site at `host`. Reads the body. */
export async function faultInFormPost(
  request: Request,
  host: string,
): Promise<Refusal | undefined> {
  const { headers } = request;
  const isMultipart = headers.get("content-type")?.startsWith("multipart/form-data");
  if (!isMultipart && !headers.has("next-action")) return undefined;
  const origin = headers.get("origin");
  if (origin !== null && !(URL.canParse(origin) && new URL(origin).host === host)) {
    return new Refusal(
      "FORBIDDEN",
      "This form was sent from another site. If it was not, the site's proxy must pass on the Host header.",
    );
  }
  if (isMultipart && (await isReadable(request))) return undefined;
  return new Refusal("INVALID", "This form cannot be read. Reload the page and send it again.");
}
