"use client";

import { useState, type ReactNode } from "react";
import { CopyBox } from "@/components/ui/copy-box";
import {
  clientConfig,
  passkeyProblem,
  typedTeam,
  type ClientSetup,
} from "@/lib/rigs/client-config";

/** Not a form, and its fields have no names: nothing typed here can be sent anywhere. */
export function ConfigBuilder({
  foldingName,
  team,
  device,
}: Pick<ClientSetup, "device"> & { foldingName?: string; team: number | null }): ReactNode {
  const [setup, setSetup] = useState({
    version: "v8" as ClientSetup["version"],
    team: String(team ?? ""),
    name: "",
    passkey: "",
  });
  const change = (patch: Partial<typeof setup>): void => setSetup({ ...setup, ...patch });
  const passkey = setup.passkey.trim();
  const problem = passkey && passkeyProblem(setup.version, passkey);
  const xml = clientConfig({
    version: setup.version,
    foldingName: foldingName ?? (setup.name.trim() || "YOUR_NAME"),
    device,
    team: typedTeam(setup.team),
    passkey: passkey || "YOUR_PASSKEY",
  });
  const label = "space-y-1 text-sm font-medium";
  return (
    <>
      <noscript>
        <p className="mb-3 text-sm font-medium text-warn">
          These boxes need JavaScript. Without it, take the file below, which is for the v8 client,
          and replace the words in capitals yourself.
        </p>
      </noscript>
      <div className="grid gap-4 sm:grid-cols-3">
        <label className={label}>
          <span>Client</span>
          <select
            className="control"
            value={setup.version}
            onChange={(event) => change({ version: event.target.value as ClientSetup["version"] })}
          >
            <option>v8</option>
            <option>v7</option>
          </select>
        </label>
        {foldingName === undefined && (
          <label className={label}>
            <span>Folding name</span>
            <input
              className="control"
              autoCapitalize="none"
              maxLength={100}
              value={setup.name}
              onChange={(event) => change({ name: event.target.value })}
            />
          </label>
        )}
        <label className={label}>
          <span>Folding@home team number</span>
          <input
            className="control"
            inputMode="numeric"
            maxLength={10}
            value={setup.team}
            onChange={(event) => change({ team: event.target.value })}
          />
        </label>
        <label className={label}>
          <span>Passkey (stays in this browser)</span>
          <input
            className="control"
            type="password"
            autoComplete="off"
            maxLength={64}
            value={setup.passkey}
            onChange={(event) => change({ passkey: event.target.value })}
          />
        </label>
      </div>
      {problem && <p className="text-sm text-bad">{problem}</p>}
      <CopyBox label="config.xml" rows={8} text={xml} />
      <a
        className="button"
        download="config.xml"
        href={`data:text/xml;charset=utf-8,${encodeURIComponent(xml)}`}
      >
        Download config.xml
      </a>
      <p className="text-xs text-muted">
        BOINC needs no such file, and earns nothing in the monthly league. To show a BOINC rig, run
        the reporter with <code className="whitespace-nowrap">--client boinc</code>.
      </p>
    </>
  );
}
