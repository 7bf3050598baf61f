import Ajv from "ajv/dist/2020";
import { expect } from "vitest";
import { passkeyOf } from "./league";

const ajv = new Ajv({ strict: false, validateFormats: false });

/** Reads a response, and holds it to an OpenAPI document. */
export async function documentedReply(document, method, path, response) {
  const text = await response.text();
  const body = text ? JSON.parse(text) : undefined;
  const template = Object.keys(document.paths)
    .sort((a, b) => a.includes("{") - b.includes("{"))
    .find((candidate) =>
      new RegExp(`^${candidate.replace(/\{\w+\}/g, "[^/]+")}/?(\\?|$)`).test(path),
    );
  const { status } = response;
  const documented = document.paths[template][method.toLowerCase()].responses[status];
  expect(documented, `${method} ${path} gave an undocumented ${status}: ${text}`).toBeDefined();
  const schema = documented.content?.["application/json"].schema;
  if (schema)
    expect(
      ajv.validate({ ...schema, components: document.components }, body),
      `${method} ${path}: ${ajv.errorsText()}`,
    ).toBe(true);
  else expect(text).toBe("");
  return { status, headers: Object.fromEntries(response.headers), text, body, template };
}

/** A client of the folding-stats API that holds every reply to the served OpenAPI document. */
export async function contractClient(server, league, covered = new Set()) {
  const document = await server.json("/api/openapi.json");

  async function call(method, path, body, headers) {
    const response = await server.api(method, path, body, headers);
    const { template, ...reply } = await documentedReply(document, method, path, response);
    if (Array.isArray(reply.body))
      expect(reply.headers["x-total-count"]).toBe(String(reply.body.length));
    expect(reply.headers["access-control-allow-origin"]).toBe("*");
    if (reply.status < 300) covered.add(`${method} ${template}`);
    return reply;
  }

  let serial = 0;
  const create = async (path, body) => {
    const reply = await call("POST", path, body);
    expect(reply, reply.text).toMatchObject({
      status: 201,
      headers: { location: `${server.url}/folding${path}/${reply.body.id}` },
    });
    return reply.body;
  };
  const api = {
    call,
    create,
    document,
    get: async (path) => (await call("GET", path)).body,
    hardwareRequest: (more) => ({
      hardwareName: `Chip ${++serial}`,
      displayName: "Card",
      hardwareMake: "nvidia",
      hardwareType: "gpu",
      multiplier: 2,
      averagePpd: 1,
      ...more,
    }),
    team: () => create("/teams", { teamName: `Team ${++serial}` }),
    async userRequest(more = {}) {
      const foldingUserName = `user${++serial}`;
      league.donor(foldingUserName);
      const ids = {
        hardwareId: (await create("/hardware", api.hardwareRequest())).id,
        teamId: more.teamId ?? (await api.team()).id,
      };
      return {
        foldingUserName,
        displayName: foldingUserName,
        passkey: passkeyOf(foldingUserName),
        category: "nvidia_gpu",
        ...ids,
        ...more,
      };
    },
    async user(more) {
      const request = await api.userRequest(more);
      return {
        ...(await create("/users", request)),
        request,
        foldingName: request.foldingUserName,
      };
    },
  };
  return api;
}
