import { escapeXml } from "@/lib/core/xml";

export interface ClientSetup {
  version: "v7" | "v8";
  foldingName: string;
  team: number;
  passkey: string;
  device: "GPU" | "CPU";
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
  return ["<config>", ...lines.map((line) => `  ${line}`), "</config>", ""].join("\n");
}
