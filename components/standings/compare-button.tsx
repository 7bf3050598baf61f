import type { ReactNode } from "react";
import { Link } from "@/components/ui/link";
import type { Subject } from "@/lib/standings/history/gains";

export function CompareButton({ kind, id }: Subject): ReactNode {
  return (
    <Link href={`/compare?${kind}=${id}`} className="button">
      Compare
    </Link>
  );
}
