import type { ReactNode } from "react";
import { Swatches, type Swatch } from "@/components/forms/swatches";
import { Emblem } from "@/components/teams/emblem";
import { capitalised } from "@/lib/core/format";
import {
  COLOUR_NAMES,
  EMBLEM_NAMES,
  lookOf,
  TEAM_COLOURS,
  type TeamLook,
} from "@/lib/core/team-look";
import type { EditableTeam } from "@/lib/league/teams/queries";

const BLANK: TeamLook = { colour: TEAM_COLOURS.grey, emblem: null, letters: "" };

function swatch(value: string, look: TeamLook): Swatch {
  const label = value === "dna" ? "DNA" : capitalised(value);
  return { value, label: label || "Automatic", picture: <Emblem look={look} /> };
}

export function LookFields({ team }: { team?: EditableTeam }): ReactNode {
  const automatic = team ? lookOf({ id: team.id, name: team.name }) : { ...BLANK, letters: "?" };
  return (
    <>
      <Swatches
        name="colour"
        label="Colour"
        initial={team?.colour}
        swatches={[
          swatch("", { ...automatic, emblem: null, letters: team ? "" : "?" }),
          ...COLOUR_NAMES.map((name) => swatch(name, { ...BLANK, colour: TEAM_COLOURS[name] })),
        ]}
      />
      <Swatches
        name="emblem"
        label="Emblem"
        hint="Automatic uses the team’s initials."
        initial={team?.emblem}
        swatches={[
          swatch("", { ...automatic, colour: BLANK.colour }),
          ...EMBLEM_NAMES.map((emblem) => swatch(emblem, { ...BLANK, emblem })),
        ]}
      />
    </>
  );
}
