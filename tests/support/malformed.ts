// Bad requests for every route. Every host that they name is loopback, or no host at all.
import { readFileSync } from "node:fs";
import fc from "fast-check";
import { ROUTES } from "@/lib/api/routes";
import { ROUTES as LEGACY_ROUTES } from "@/lib/legacy/api/routes";
import { builtActions } from "./actions";

const words = (text) => text.trim().split(/\s+/);
const anyOf = (values) => fc.constantFrom(...values);

const VALUES = words(`%zz % %E0%A4%A %ff %00 %0d%0a %25 %25zz %2F %5C %2e%2e .. -1 0 1.5 1e9 NaN
  2147483648 99999999999999999999 0000-00 9999-12 0001 2031-02-30 2031-13 __proto__ constructor
  %F0%9F%A7%AC %ED%A0%80 ' [] {} ; \\ ${"9".repeat(400)}`);
const PARAMETERS = words(`q month day year page team participant revision hardware before sent show
  points token limit offset search category state numberOfMonths teamName hardwareName group copy kind series _rsc nxtPid`);
const HOSTS = ["", "[", "a b", ":", "localhost:99999", "localhost, [", "%", "@", "/", "\xff"];
const TREES = ["%", "{", "[]", "null", '["",{}]', '["",{"children":["x",{}]},null,"refetch"]'];
const HEADERS = {
  host: HOSTS,
  "x-forwarded-host": HOSTS,
  "x-forwarded-proto": ["", "https, http", "HTTPS", ",", "ht tp", "://", "\xff"],
  "x-forwarded-port": ["", "x", "-1"],
  "x-forwarded-for": ["", ",,", "x", "::1%", "[::1]:x"],
  origin: ["", "null", "[", "http://", "http://localhost:1"],
  referer: ["%", "http://["],
  cookie: ["=", "%", "authjs.session-token=%zz", "authjs.session-token.0=a.b", "league-device=%"],
  authorization: ["", "Basic", "Basic !!!", "Basic AA==", "Basic ADoA", "Bearer %", "Bearer \xff"],
  "content-type": ["", ";", "multipart/form-data", "application/x-www-form-urlencoded"],
  "content-encoding": ["gzip"],
  accept: ["", ";q="],
  "accept-encoding": [";;", "*;q=0"],
  range: ["bytes=9999999-", "bytes=x"],
  "if-match": ['"x"'],
  "if-none-match": ["", "*", '"'],
  "if-modified-since": ["x"],
  rsc: ["1", "x"],
  "next-router-state-tree": TREES,
  "next-router-prefetch": ["1", "2", "3", "x"],
  "next-router-segment-prefetch": ["/_tree", "%"],
  "next-url": ["%", "["],
  "next-action": ["", "x", "__proto__", "0".repeat(42)],
  "x-inngest-signature": ["", "t=x&s=%"],
};
const BODIES = ["", "{", "null", "[]", "0", '"\\ud800"', "\0", "[".repeat(9000), '{"__proto__":1}'];
const ARGUMENTS = ["", "{", "null", "[]", "{}", '[{},"$K9"]', '["$1"]', '["$zz"]', '[1,"x"]'];
const FIELDS = words(`id name password foldingName passkey displayName teamName hardwareName teamId
  hardwareId userId category points month choice reason multiplier liveStatsLink token startsAt endsAt
  source entry minimums group contact`);
const EXAMPLES = { year: "2031", month: "03", file: "history.csv" };

function allRoutes() {
  const built = Object.values(
    JSON.parse(readFileSync(".next/app-path-routes-manifest.json", "utf8")),
  ).filter((path) => !path.includes("[[..."));
  const others = words(
    "/500 /api/none /icon.svg /_next/static/[id] /_next/image /_next/data/[id]/x.json *",
  );
  return [
    ...[...built, ...others].map((path) => ({
      path,
      method: path.includes("rigs") ? "POST" : "GET",
    })),
    ...ROUTES.map(({ path, method }) => ({ method, path: `/api/v1${path}` })),
    ...LEGACY_ROUTES.map(({ path, method }) => ({ method, path: `/folding${path}` })),
  ];
}

const SLOT = /[[{](\w+)[\]}]/g;
const filled = (path) => path.replace(SLOT, (_, name) => EXAMPLES[name] ?? "1");

const badHeaders = fc
  .array(
    anyOf(Object.keys(HEADERS)).chain((name) => anyOf(HEADERS[name]).map((value) => [name, value])),
    { minLength: 1, maxLength: 3 },
  )
  .map(Object.fromEntries);
const badFields = fc.dictionary(
  anyOf(FIELDS),
  anyOf([null, true, -1, 1, 1e308, 2 ** 31, "", "\0", "\ud800", "1", [], {}]),
  { maxKeys: 12 },
);
const badJson = fc.oneof(
  anyOf(BODIES),
  badFields.map((fields) => JSON.stringify(fields)),
);

function multipart(fields) {
  const parts = Object.entries(fields).map(
    ([name, value]) => `--b\r\nContent-Disposition: form-data; name="${name}"\r\n\r\n${value}\r\n`,
  );
  return `${parts.join("")}--b--\r\n`;
}

function requestsFor({ path, method }) {
  const plain = { method, path: filled(path), headers: { "content-type": "application/json" } };
  const withPath = (bad) => ({ ...plain, path: bad });
  return [
    anyOf(VALUES).map((value) =>
      withPath(path.match(SLOT) ? path.replace(SLOT, () => value) : `${path}/${value}`),
    ),
    anyOf(VALUES).map((value) =>
      withPath(`${plain.path}?${PARAMETERS.map((name) => `${name}=${value}`).join("&")}`),
    ),
    badHeaders.map((headers) => ({ ...plain, headers: { ...plain.headers, ...headers } })),
    fc
      .tuple(anyOf(method === "GET" ? words("POST PUT TRACE OPTIONS PURGE") : [method]), badJson)
      .map(([other, body]) => ({ ...plain, method: other, body })),
  ];
}

function formPostsFor({ id, page }) {
  const type = { "content-type": "multipart/form-data; boundary=b" };
  const post = (body, headers) => ({
    method: "POST",
    path: page,
    body,
    headers: { ...type, ...headers },
  });
  const called = { "next-action": id };
  const sound = multipart({ 0: '[{},"$K1"]' });
  return [
    fc.oneof(
      anyOf(BODIES).map((body) => post(body, called)),
      anyOf(BODIES).map((body) => post(body)),
      anyOf(ARGUMENTS).map((list) => post(multipart({ 0: list }), called)),
      anyOf(ARGUMENTS).map((list) =>
        post(
          multipart({
            $ACTION_REF_1: "",
            "$ACTION_1:0": JSON.stringify({ id, bound: "$@1" }),
            "$ACTION_1:1": list,
          }),
        ),
      ),
    ),
    badHeaders.map((headers) => post(sound, { ...called, ...headers })),
  ];
}

/** So many of each kind of bad request, for each route and each server action. */
export function malformedRequests(seed, each) {
  return [
    ...allRoutes().flatMap(requestsFor),
    ...Object.values(builtActions()).flatMap(formPostsFor),
  ].flatMap((kind, index) =>
    fc.sample(kind, { seed: seed + index, numRuns: each, unbiased: true }),
  );
}
