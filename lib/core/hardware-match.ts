import {
  FAMILIES,
  isNumber,
  makeNamedIn,
  plainName,
  readModel,
  readModels,
  runTogether,
  type ModelName,
} from "./hardware-names";

export interface NamedHardware {
  /** As the Folding@home client describes it: "GA102 [GeForce RTX 3080 Ti]". */
  name: string;
  displayName: string;
  make?: string;
  type?: string;
}

export interface HardwareMatcher<Card> {
  /** What fits the text, the exact model first. Equals keep their order; no text finds all. */
  search(text: string): Card[];
  /** The one card that the text names beyond doubt, or else those that it may mean. */
  identify(text: string): { card?: Card; choices: Card[] };
}

interface Profile {
  name: string;
  displayName: string;
  make?: string;
  models: ModelName[];
  families: Set<string>;
  words: Set<string>;
  haystack: string;
}

interface Query extends ModelName {
  glued: string;
  make?: string;
}

const MAX_QUERY_LENGTH = 200;
const MAX_PROFILES = 10_000;
/** Reading 2,000 names costs far more than searching them, and they seldom change. */
const profiles = new Map<string, Profile>();

function profileOf({ name, displayName, make = "", type = "" }: NamedHardware): Profile {
  const key = [name, displayName, make, type].join("\n");
  const known = profiles.get(key);
  if (known) return known;
  const models = readModels(name);
  if (!name.includes(`[${displayName}]`)) models.push(...readModels(displayName));
  const plain = [name, displayName, make, type].map(plainName);
  const glued = plain.map(runTogether);
  const profile = {
    name: glued[0] ?? "",
    displayName: glued[1] ?? "",
    make: glued[2] || makeNamedIn(plain.join(" ")),
    models,
    families: new Set(models.flatMap((model) => model.families)),
    words: new Set(models.flatMap((model) => model.words)),
    haystack: [...glued, ...models.map((model) => model.core + model.editions.join(""))].join("|"),
  };
  if (profiles.size >= MAX_PROFILES) profiles.clear();
  profiles.set(key, profile);
  return profile;
}

function readQuery(text: string): Query {
  const short = text.slice(0, MAX_QUERY_LENGTH);
  const plain = plainName(short);
  return { ...readModel(short), glued: runTogether(plain), make: makeNamedIn(plain) };
}

function isOfMake(card: Profile, { make }: Query): boolean {
  return !make || !card.make || make === card.make;
}

/** How well a card's edition suits the text: 2 has all that was said, 1 is silent, 0 is another. */
function editionFit(model: ModelName, query: Query): number {
  const unmet = query.editions.filter((edition) => !model.editions.includes(edition));
  if (unmet.length === 0) return 2;
  return unmet.some(isNumber) && model.editions.some(isNumber) ? 0 : 1;
}

/** As in "1030 GT" for a GT 1030. It yields to a card that is really named so. */
function hasFamilyLast(model: ModelName, { words }: Query): boolean {
  const last = words.at(-1) ?? "";
  return (
    FAMILIES.has(last) &&
    model.families.includes(last) &&
    model.core === words.slice(0, -1).join("")
  );
}

/** Zero unless the card is the very model that the text names. */
function exactness(card: Profile, query: Query): number {
  if (query.glued === card.displayName || query.glued === card.name) return 2;
  if (!isOfMake(card, query)) return 0;
  let best = 0;
  for (const model of card.models) {
    if (query.spelling && query.spelling === model.spelling) return 2;
    if (hasFamilyLast(model, query)) best = Math.max(best, Math.min(1, editionFit(model, query)));
    if (!query.core || query.core !== model.core) continue;
    if (query.families.every((family) => card.families.has(family)))
      best = Math.max(best, editionFit(model, query));
  }
  return best;
}

/** Zero unless the card's names hold all that was typed. Whole words count for more. */
function likeness(card: Profile, query: Query): number {
  const words = [...query.families, ...query.words];
  if (words.length === 0) {
    if (card.haystack.includes(query.glued)) return 2;
    return query.make && !query.spelling && query.make === card.make ? 1 : 0;
  }
  if (!isOfMake(card, query) || !words.every((word) => card.haystack.includes(word)))
    return card.haystack.includes(query.glued) ? 1 : 0;
  if (query.words.every((word) => card.words.has(word))) return 3;
  return card.models.some((model) => model.core.startsWith(query.core)) ? 2 : 1;
}

/** Finds hardware as people name it: "3080 ti", "RX6800XT", "MSI GeForce RTX™ 4070 Ventus". */
export function hardwareMatcher<Card extends NamedHardware>(
  cards: readonly Card[],
): HardwareMatcher<Card> {
  const entries = cards.map((card) => ({ card, profile: profileOf(card) }));

  /** The cards that score, in groups from the best down. */
  function ranked(score: (profile: Profile) => number): Card[][] {
    const groups: Card[][] = [];
    for (const { card, profile } of entries) {
      const points = score(profile);
      if (points > 0) (groups[points] ??= []).push(card);
    }
    return groups.filter(Boolean).reverse();
  }

  function similar(query: Query): Card[][] {
    const alike = ranked((profile) => likeness(profile, query));
    if (alike.length > 0) return alike;
    // A word that we do not know should not hide the cards with that model number.
    const numbers = query.words.filter((word) => /^\d{3,}$/.test(word));
    return ranked((profile) =>
      numbers.some((number) => profile.words.has(number))
        ? query.words.filter((word) => profile.words.has(word)).length +
          Number(isOfMake(profile, query))
        : 0,
    );
  }

  function named(text: string, field: "name" | "displayName"): Card[] {
    const key = (name: string): string => name.trim().replace(/\s+/g, " ").toLowerCase();
    const glued = runTogether(plainName(text));
    return entries
      .filter(({ card, profile }) => profile[field] === glued && key(card[field]) === key(text))
      .map(({ card }) => card);
  }

  /** A whole description, also with its maker in front. */
  function described(text: string): Card[] {
    const asTyped = named(text, "name");
    const withoutMaker = text.replace(/^\s*(amd|nvidia|intel)\s+(?=.*\[)/i, "");
    return asTyped.length > 0 || withoutMaker === text ? asTyped : named(withoutMaker, "name");
  }

  return {
    search(text) {
      if (text.trim() === "") return [...cards];
      const query = readQuery(text);
      if (!query.glued) return named(text, "name");
      const exact = ranked((profile) => exactness(profile, query));
      const listed = [...described(text), ...named(text, "displayName")];
      return [...new Set([...listed, ...exact.flat(), ...similar(query).flat()])];
    },
    identify(text) {
      const byName = described(text);
      const query = readQuery(text);
      if (byName.length === 0 && !query.glued) return { choices: [] };
      const [exact = []] =
        byName.length > 0 ? [byName] : ranked((profile) => exactness(profile, query));
      // A name copied from the list is no guess, unless another card is spelt the same.
      const spelt = exact.filter((card) =>
        profileOf(card).models.some((model) => model.spelling === query.spelling),
      );
      // "Titan X" is one card's whole name by chance, and what people call the GTX Titan X too.
      const isShortForm =
        !query.make &&
        query.families.length === 0 &&
        exact.some((card) => profileOf(card).families.size > 0);
      const isListed =
        !isShortForm && spelt.length === 1 && named(text, "displayName").includes(spelt[0] as Card);
      const choices = isListed ? spelt : exact;
      if (choices.length === 1) return { card: choices[0], choices };
      if (choices.length > 0) return { choices };
      // A maker alone may mean any of its cards.
      return { choices: query.spelling ? (similar(query)[0] ?? []) : similar(query).flat() };
    },
  };
}
