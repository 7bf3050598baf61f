export interface Load {
  weight: number;
  members: number;
}

/**
 * Deals people out, the strongest first, each to the group that is then the weakest. One without
 * any output goes to the smallest. Returns each person's group.
 */
export function deal<Person extends { weight: number }>(
  people: readonly Person[],
  groups: readonly Load[],
): Map<Person, number> {
  const loads = groups.map((load, group) => ({ ...load, group }));
  const dealt = new Map<Person, number>();
  for (const person of people.toSorted((a, b) => b.weight - a.weight)) {
    const neediest = loads.reduce((best, load) => {
      const [lighter, smaller] = [best.weight - load.weight, best.members - load.members];
      return (person.weight > 0 ? lighter || smaller : smaller || lighter) > 0 ? load : best;
    });
    neediest.weight += person.weight;
    neediest.members += 1;
    dealt.set(person, neediest.group);
  }
  return dealt;
}
