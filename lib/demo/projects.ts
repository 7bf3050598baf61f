// None of this describes a real project, person or institution.

const STUDIES = [
  ["cancer", "how a signalling protein switches on, and where a drug could hold it shut"],
  ["alzheimers", "the first steps by which small peptides clump together between nerve cells"],
  ["influenza", "how a protein on the virus's coat changes shape as it enters a cell"],
  ["parkinsons", "the many loose shapes of a protein that has no single fold"],
] as const;

/** A reply of Folding@home's /project/{id}. */
export function simulatedProject(index: number): object {
  const [cause, subject] = STUDIES[index % STUDIES.length] ?? STUDIES[0];
  return {
    cause,
    manager: "Simulated researcher",
    institution: "Demo laboratory",
    description: `<p><b>Simulated text.</b> This project follows ${subject}.</p>
      <p>Each work unit adds a few nanoseconds to one of thousands of short runs. Together they map movements that are too brief to see in an experiment.</p>`,
    mdescription: "<p>On a real site, the researcher introduces their work here.</p>",
  };
}
