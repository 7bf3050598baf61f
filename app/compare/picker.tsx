import type { ReactNode } from "react";
import { Emblem } from "@/components/teams/emblem";
import { formatNumber } from "@/lib/core/format";
import type { Looks } from "@/lib/league/teams/looks";
import type { Offer } from "@/lib/standings/history/compare";

interface PickerProps {
  legend: string;
  offer: Offer;
  looks: Looks;
  isSearch: boolean;
}

export function Picker({ legend, offer, looks, isSearch }: PickerProps): ReactNode {
  const { choices, matches, leftOut } = offer;
  return (
    <fieldset className="min-w-0">
      <legend className="pb-1 text-sm font-medium text-muted">{legend}</legend>
      <div className="grid grid-cols-2 gap-x-4 sm:grid-cols-3 lg:grid-cols-4">
        {choices.map(({ kind, id, name, team, isChosen }) => (
          <label key={id} className="flex items-center gap-2 py-1.5 text-sm">
            <input
              type="checkbox"
              name={kind}
              value={id}
              defaultChecked={isChosen}
              className="size-5 shrink-0"
            />
            <Emblem look={looks.get(team.id)} />
            <bdi className="line-clamp-2 leading-tight">{name}</bdi>
          </label>
        ))}
      </div>
      {isSearch && matches === 0 && <p className="sub pt-1">None has that name.</p>}
      {leftOut > 0 && (
        <p className="sub pt-1">
          {`And ${formatNumber(leftOut)} more: ${isSearch ? "type more of the name" : "find them by name"}.`}
        </p>
      )}
    </fieldset>
  );
}
