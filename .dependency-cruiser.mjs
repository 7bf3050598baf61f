// The layout of docs/architecture.md, as rules. Imports of types count too.

/** From the top down. A folder imports only from the rows below its own. */
const LAYERS = [
  ["legacy", "api", "demo"],
  ["site"],
  ["review"],
  ["events"],
  ["standings", "rigs", "access"],
  ["league"],
  ["ledger"],
  ["platform"],
  ["sources"],
  ["scoring"],
  ["core"],
];

const anyOf = (names) => `(${names.join("|")})`;
const packages = (...names) => `(^|/)node_modules/${anyOf(names)}/`;
const SQL = packages("drizzle-orm", "postgres");

const rule = (name, from, to) => ({ name, severity: "error", from, to });

const layerRules = LAYERS.flatMap((row, depth) =>
  row.map((folder) =>
    rule(
      `lib-${folder}-imports-only-from-below`,
      { path: `^lib/${folder}/` },
      { path: "^lib/", pathNot: `^lib/${anyOf([folder, ...LAYERS.slice(depth + 1).flat()])}/` },
    ),
  ),
);

function keepOut(folder, folders, ...patterns) {
  const path = [`^${anyOf([...folders, "tests", "bench"])}/`, ...patterns];
  return rule(`${folder}-stays-in-its-place`, { path: `^${folder}/` }, { path });
}

const config = {
  forbidden: [
    rule("no-cycle", {}, { circular: true }),
    rule("no-unknown-import", {}, { couldNotResolve: true }),
    rule("lib-has-only-layers", {}, { path: "^lib/", pathNot: `^lib/${anyOf(LAYERS.flat())}/` }),
    ...layerRules,
    rule(
      "scoring-does-no-io",
      { path: "^lib/scoring/" },
      {
        reachable: true,
        pathNot: [
          "^lib/scoring/",
          "^lib/core/(collections|time)\\.ts$",
          packages("date-fns", "@date-fns"),
        ],
      },
    ),
    keepOut("app", ["db", "cli"], SQL),
    keepOut("components", ["app", "db", "cli", "inngest"], SQL),
    keepOut("inngest", ["app", "components", "db", "cli"], SQL),
    keepOut("cli", ["app", "components", "inngest"]),
    keepOut("lib", ["app", "components", "cli", "inngest"], packages("next", "react")),
    keepOut("db", ["app", "components", "cli", "inngest", "lib"]),
  ],
  options: {
    doNotFollow: { path: "node_modules" },
    tsPreCompilationDeps: true,
    tsConfig: { fileName: "tsconfig.json" },
    enhancedResolveOptions: {
      exportsFields: ["exports"],
      conditionNames: ["import", "require", "node", "default", "types"],
      mainFields: ["module", "main", "types"],
    },
  },
};

export default config;
