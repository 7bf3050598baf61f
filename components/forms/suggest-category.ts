import type { CategoryRoom } from "@/lib/league/participants/category-room";
import { fits, type HardwareKind } from "@/lib/scoring/hardware-kinds";
import { likelyCategory } from "@/lib/scoring/likely-category";

/** The value that we last gave each category field. Any other is the person's own choice. */
const suggested = new WeakMap<HTMLSelectElement, string>();
const chosenByHand = new WeakSet<HTMLSelectElement>();

interface Suggesting {
  /** The name of the hardware field. */
  name: string;
  kindOf(value: string): HardwareKind | undefined;
  categories: CategoryRoom[];
  /** The form edits someone, who stays in their category for as long as the hardware fits it. */
  keepsCategory: boolean;
}

/** Lets the form's `categoryKey` follow its hardware and `teamId`. Returns how to stop. */
export function suggestCategory(
  form: HTMLFormElement,
  { name, kindOf, categories, keepsCategory }: Suggesting,
): () => void {
  function onChange({ target }: Event): void {
    const select = form.elements.namedItem("categoryKey");
    if (!(select instanceof HTMLSelectElement)) return;
    if (target === select) chosenByHand.add(select);
    const changed = (target as HTMLInputElement).name;
    if (changed !== name && changed !== "teamId") return;
    const offered = [...select.options];
    const initial = (offered.find((option) => option.defaultSelected) ?? offered[0])?.value;
    if (chosenByHand.has(select) || select.value !== (suggested.get(select) ?? initial)) return;

    const values = new FormData(form);
    const hardware = kindOf(String(values.get(name)));
    if (!hardware) return;
    const teamId = Number(values.get("teamId"));
    const category =
      categories.find((own) => keepsCategory && own.key === initial && fits(hardware, own)) ??
      likelyCategory(
        hardware,
        categories.filter(({ key }) => offered.some((option) => option.value === key)),
        ({ teamIds }) => (teamId ? teamIds.includes(teamId) : teamIds.length > 0),
      );
    if (!category) return;
    select.value = category.key;
    suggested.set(select, category.key);
  }
  form.addEventListener("change", onChange);
  return () => form.removeEventListener("change", onChange);
}
