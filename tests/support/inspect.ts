import axe from "axe-core";
import { expect, open, test } from "./playwright";

const VIEWS = [
  [360, "dark"],
  [1440, "light"],
  ...(process.env.SCREENSHOTS
    ? [
        [360, "light"],
        [1440, "dark"],
      ]
    : []),
];

/** The code's words, its keys and action codes, and the names of variables. */
const JARGON = [
  /\b(marks?|re-?anchor\w*|hold factor|stints?)\b/gi,
  /\b(WILDCARD|[A-Z][A-Z\d]*(_[A-Z\d]+)+)\b/g,
  /\b(account|backlog|category|drop|hardware|hold|job|participant|request|result|return|rig|score|settings|surge|team)\.[a-z]+\b/g,
  /\b[a-z]{2,}([A-Z][a-z]+)+\b/g,
];

/** All that a person can read or hear, folded or not. Code is there to be copied as it is. */
async function jargonOn(page) {
  const text = await page.evaluate(() => {
    const texts = document.createTreeWalker(document.body, NodeFilter.SHOW_TEXT);
    const said = [document.title];
    while (texts.nextNode())
      if (!texts.currentNode.parentElement.closest("script, style, code, pre, textarea[readonly]"))
        said.push(texts.currentNode.data);
    for (const name of ["aria-label", "title", "placeholder", "alt"])
      for (const node of document.querySelectorAll(`[${name}]`)) said.push(node.getAttribute(name));
    return said.join(" ");
  });
  return [...new Set(JARGON.flatMap((pattern) => text.match(pattern) ?? []))];
}

/** With SCREENSHOTS=folder, each view is also saved for a person to look at. */
export async function inspect(page, server, paths) {
  for (const path of paths) {
    await open(page, server.url + path);
    // The API's reference is for programmers.
    if (path !== "/api-docs") expect.soft(await jargonOn(page), `jargon on ${path}`).toEqual([]);
    await page.evaluate(axe.source);
    for (const [width, colorScheme] of VIEWS) {
      await page.setViewportSize({ width, height: 800 });
      await page.emulateMedia({ colorScheme });
      if (process.env.SCREENSHOTS)
        await page.screenshot({
          fullPage: true,
          clip: { x: 0, y: 0, width, height: 6000 },
          path: `${process.env.SCREENSHOTS}/${test.info().title.split(":")[0]} ${width} ${colorScheme} ${path.replace(/\W+/g, "-")}.png`,
        });
      const findings = await page.evaluate(async () => {
        const folded = [...document.querySelectorAll("details:not([open])")];
        folded.forEach((details) => (details.open = true));
        const { violations } = await window.axe.run({ resultTypes: ["violations"] });
        const boxes = [
          document.documentElement,
          ...document.querySelectorAll("main section, main dl > div"),
        ];
        const overflowing = boxes
          .filter((box) => box.scrollWidth > box.clientWidth + 1)
          .map((box) => `overflow: ${box.innerText.slice(0, 40)}`);
        folded.forEach((details) => (details.open = false));
        return [
          ...overflowing,
          ...violations.map(({ id, nodes }) => `${id}: ${nodes[0].html.slice(0, 200)}`),
        ];
      });
      expect.soft(findings, `${path} at ${width} px, ${colorScheme}`).toEqual([]);
    }
  }
}
