import type { ReactNode } from "react";
import { queryOf, type PageProps } from "@/app/_server/request";
import { Link } from "@/components/ui/link";
import { ClientSetup } from "../client-setup";

export const metadata = { title: "Set up your client" };

export default async function NewcomerSetupPage(props: PageProps): Promise<ReactNode> {
  const onCpu = (await queryOf(props)).device === "cpu";
  return (
    <ClientSetup device={onCpu ? "CPU" : "GPU"}>
      <Link href="/join" className="button">
        Back to joining
      </Link>
      <Link href={onCpu ? "/join/setup" : "/join/setup?device=cpu"} className="button">
        I fold on a {onCpu ? "GPU" : "CPU"}
      </Link>
    </ClientSetup>
  );
}
