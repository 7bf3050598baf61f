import { escapeXml } from "@/lib/core/xml";

export interface ClientSetup {
  version: "v7" | "v8";
  foldingName: string;
  team: number | "TEAM_NUMBER";
  passkey: string;
  device: "GPU" | "CPU";
}

/** Never 0 by accident: that is a real team, and the client would fold for it without a word. */
export function typedTeam(text: string): ClientSetup["team"] {
  const digits = text.replace(/[\s,.#]/g, "");
  return /^\d+$/.test(digits) ? Number(digits) : "TEAM_NUMBER";
}

export function passkeyProblem(
  version: ClientSetup["version"],
  passkey: string,
): string | undefined {
  if (version === "v8")
    return /^[0-9a-f]{32}$/i.test(passkey)
      ? undefined
      : "The v8 client takes only a passkey of exactly 32 characters, each 0–9 or a–f. Copy it again from Folding@home’s e-mail.";
  return /^[a-z0-9]{32}$/i.test(passkey) ? undefined : "A passkey is exactly 32 letters or digits.";
}

/** A client's config.xml. Runs in the browser, so that the passkey stays there. */
export function clientConfig({ version, foldingName, team, passkey, device }: ClientSetup): string {
  const lines = [
    `<user v="${escapeXml(foldingName)}"/>`,
    `<team v="${escapeXml(team)}"/>`,
    `<passkey v="${escapeXml(passkey)}"/>`,
  ];
  if (version === "v7")
    lines.push(`<gpu v="${device === "GPU"}"/>`, `<slot id="0" type="${device}"/>`);
  // By default v8 also folds on the CPU, with the same passkey.
  else if (device === "GPU") lines.push('<cpus v="0"/>');
  return ["<config>", ...lines.map((line) => `  ${line}`), "</config>", ""].join("\n");
}
