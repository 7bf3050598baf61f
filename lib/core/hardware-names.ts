/** A model's name, taken apart so that two ways of writing it can be compared. */
export interface ModelName {
  /** What sets the model apart, run together: "3080ti". */
  core: string;
  /** The same, word by word. */
  words: string[];
  /** Words such as "rtx", which people may leave out. */
  families: string[];
  /** What differs between cards of one model: "12gb", "lhr", "reva". */
  editions: string[];
  /** All but the maker, run together. Survives spacing that the rest cannot read. */
  spelling: string;
}

const MAKERS: [make: string, words: RegExp][] = [
  ["nvidia", /nvidia|geforce|quadro/],
  ["amd", /radeon|firepro|(?<![a-z])(amd|ati)(?![a-z])/],
  ["intel", /(?<![a-z])intel(?![a-z])/],
];
const BRANDS = /nvidia|ge ?force|radeon|(?<![a-z])(amd|ati|intel)(?=radeon|rx|arc|[^a-z]|$)/g;

const PARTNERS = `asrock asus aorus biostar colorful evga gainward galax gigabyte inno3d kfa2
  leadtek manli msi palit pny powercolor sapphire sparkle xfx yeston zotac`;
/** "My", "1x", or a maker that was typed without the space after it. */
const OPENING = new RegExp(
  `^((my|1 ?x|one|an?(?= [a-z]{2})) )?(${PARTNERS.split(/\s+/).join("|")}|amd|nvidia)?`,
);

const anyWord = (words: string): RegExp =>
  new RegExp(`(?<![a-z\\d])(${words.trim().split(/\s+/).join("|")})(?![a-z\\d])`, "g");

/** Board partners, their product lines, and a shop's padding. */
const PADDING = anyWord(`
  ${PARTNERS} by tm pcie.sse2
  rog strix tuf dual phoenix proart prime (gaming|suprim)(.[xz])? trio slim ventus(.[23]x)? mech
  eagle aero windforce ftw\\d?(.ultra)? xc\\d?(.ultra)? sc amp trinity twin.edge xlr8 pulse
  nitro(.plus)? red.(devil|dragon) hellhound fighter merc(.?\\d{3})? qick(.?\\d{3})?
  swft(.?\\d{3})? speedster challenger phantom taichi steel.legend founders? fe oc
  edition series graphics video card gpu corporation g?ddr\\d.?x g?ddr\\d`);
const EDITIONS = anyWord("\\d{1,2}.?gb? lhr oem lp v\\d rev.?[a-z\\d] secondary");
export const FAMILIES = new Set(
  "rtx gtx gts gt rx hd r3 r5 r7 r9 fx nvs pro arc quadro tesla firepro firegl wx igp".split(" "),
);

/** Lower case, without trade marks, and with single spaces for punctuation. */
export function plainName(text: string): string {
  return text
    .replace(/[™®©]|\((tm|r|c)\)/gi, " ")
    .normalize("NFKC")
    .toLowerCase()
    .replaceAll("+", " plus ")
    .replace(/[^\p{L}\p{N}]+/gu, " ")
    .trim();
}

export function runTogether(plain: string): string {
  return plain.replaceAll(" ", "");
}

export function makeNamedIn(plain: string): string | undefined {
  return MAKERS.find(([, words]) => words.test(plain))?.[0];
}

export function isNumber(word: string): boolean {
  return /^\d/.test(word);
}

export function readModel(text: string): ModelName {
  const plain = plainName(text)
    .replace(OPENING, " ")
    .replace(BRANDS, " ")
    .replace(/(?<=rtx|gtx|arc)tm/g, " ")
    .replace(/(?<=\d{3}|\dti|\dxtx?|\dsuper)(oc|fe|lhr)(?![a-z\d])/g, " $1")
    .replace(/(?<=\dti|\dxtx?|\dsuper)(?=\d{1,2}gb?(?![a-z\d]))/g, " ")
    .replace(/laptop|notebook|mobility|mobile/g, " mobile ")
    .replace(/max ?q/g, " maxq ")
    .replace(/lite ?hash ?rate/g, " lhr ")
    .replace(PADDING, " ");
  const editions: string[] = [];
  const all =
    plain
      .replace(EDITIONS, (edition) => {
        editions.push(runTogether(edition).replace(/g$/, "gb"));
        return " ";
      })
      .replace(/(?<![a-z])(quadro|tesla|firepro|arc(?=[ab]\d))/g, "$1 ")
      .replace(/(?<![a-z])(rtx|gtx|rx)/g, "$1 ")
      .match(/r[3579](?!\d)|\p{L}+|\p{N}+/gu) ?? [];
  // After the number, "GT" is part of the model: an 8800 GT is no 8800.
  const numberAt = all.findIndex(isNumber);
  const isFamily = (word: string, index: number): boolean =>
    FAMILIES.has(word) && (numberAt < 0 || index < numberAt || word === "rtx");
  const rest = all.filter((word, index) => !isFamily(word, index));
  const words = [
    ...rest.filter((word) => word !== "mobile"),
    ...(rest.includes("mobile") ? ["mobile"] : []),
  ];
  return {
    core: words.join(""),
    words,
    families: all.filter(isFamily),
    editions,
    spelling: runTogether(plain),
  };
}

/** A later part of a combined name leaves out what it shares with the part before it. */
function completePart(part: ModelName, before: ModelName): ModelName {
  const numberAt = before.words.findIndex(isNumber);
  if (numberAt < 0 || part.words.length === 0) return part;
  const hasNumber = part.words.some(isNumber);
  if (hasNumber && (part.families.length > 0 || !isNumber(part.core))) return part;
  const shared = hasNumber ? numberAt : Math.max(numberAt + 1, before.words.length - 1);
  const words = [...before.words.slice(0, shared), ...part.words];
  return { ...part, words, core: words.join(""), spelling: "" };
}

/** The name as a whole, then each model of a combined one such as "RX 6800/6800 XT / 6900 XT". */
export function readModels(description: string): ModelName[] {
  const name = /\[([^\]]*[^\]\s][^\]]*)/.exec(description)?.[1] ?? description;
  const parts: ModelName[] = [];
  if (name.includes("/")) {
    for (const text of name.split("/")) {
      const before = parts.at(-1);
      const part = readModel(text);
      // In "8800 GTS/GTX", the last word is an ending and no family.
      const ending = part.words.length === 0 ? { words: part.families, families: [] } : {};
      parts.push(before ? completePart({ ...part, ...ending }, before) : part);
    }
  }
  const withoutAside = name.includes("(") ? [readModel(name.replace(/\(.*?\)/g, " "))] : [];
  return [readModel(name), ...parts, ...withoutAside];
}
