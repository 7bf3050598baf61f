// prettier-ignore
import {
  Anchor, Atom, Bird, Cat, Crown, Dna, Dog, Fish, Flame, Gem, Ghost, type IconNode, Leaf, Moon,
  Mountain, PawPrint, Rabbit, Rocket, Shield, Snowflake, Star, Sun, Swords, Turtle, Zap,
} from "lucide";
import type { EmblemName } from "@/lib/core/team-look";

/** Strokes on a 24 × 24 grid, as tags and their attributes. */
// prettier-ignore
export const EMBLEM_PICTURES: Record<EmblemName, IconNode> = {
  anchor: Anchor, atom: Atom, bird: Bird, cat: Cat, crown: Crown, dna: Dna, dog: Dog, fish: Fish,
  flame: Flame, gem: Gem, ghost: Ghost, leaf: Leaf, lightning: Zap, moon: Moon, mountain: Mountain,
  paw: PawPrint, rabbit: Rabbit, rocket: Rocket, shield: Shield, snowflake: Snowflake, star: Star,
  sun: Sun, swords: Swords, turtle: Turtle,
};
