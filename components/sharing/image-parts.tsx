import { createElement, type CSSProperties, type ReactElement, type ReactNode } from "react";
import { EMBLEM_PICTURES } from "@/components/teams/emblem-pictures";
import type { TeamLook } from "@/lib/core/team-look";
import { emblemShape } from "./emblem-shape";
import { drawable } from "./lettering";
import { PALETTE } from "./palette";

// For the PNG renderer, which knows only flex boxes and inline styles.

export function Box({
  children,
  ...style
}: CSSProperties & { children?: ReactNode }): ReactElement {
  return <div style={{ display: "flex", ...style }}>{children}</div>;
}

interface WordsProps {
  text: string;
  size: number;
  colour?: string;
  bold?: boolean;
  /** Spaced capitals. */
  label?: boolean;
}

/** All text in a PNG goes through this, so that none makes the renderer fetch a font. */
export function Words({
  text,
  size,
  colour = PALETTE.text,
  bold,
  label,
}: WordsProps): ReactElement {
  const style: CSSProperties = {
    fontSize: size,
    lineHeight: 1.25,
    color: colour,
    whiteSpace: "nowrap",
    letterSpacing: label ? size / 10 : 0,
    // The font has one weight.
    ...(bold && { WebkitTextStroke: `${size / 24}px ${colour}` }),
  };
  return <div style={style}>{drawable(label ? text.toUpperCase() : text)}</div>;
}

export function EmblemTile({ look, size }: { look: TeamLook; size: number }): ReactElement {
  const { radius, picture, fontSize } = emblemShape(size, look.letters);
  const emblem = look.emblem ?? (drawable(look.letters).includes("?") ? "shield" : null);
  return (
    <Box
      width={size}
      height={size}
      flexShrink={0}
      alignItems="center"
      justifyContent="center"
      borderRadius={radius}
      background={look.colour}
    >
      {emblem ? (
        <svg
          width={picture}
          height={picture}
          viewBox="0 0 24 24"
          fill="none"
          stroke="#fff"
          strokeWidth={2}
          strokeLinecap="round"
          strokeLinejoin="round"
        >
          {EMBLEM_PICTURES[emblem].map(([tag, attributes], key) =>
            createElement(tag, { ...attributes, key }),
          )}
        </svg>
      ) : (
        <Words text={look.letters} size={fontSize} colour="#fff" bold />
      )}
    </Box>
  );
}

/** A team's colour, fading out in that direction. */
export function wash(colour: string, direction = "to right"): string {
  return `linear-gradient(${direction}, ${colour}59, ${colour}00)`;
}
