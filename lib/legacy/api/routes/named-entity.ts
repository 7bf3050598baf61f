import { isDeepStrictEqual } from "node:util";
import { decodeHTMLStrict } from "entities";
import { z } from "zod";
import type { Queryable } from "@/db/client";
import { isPrintable } from "@/lib/core/fields";
import { found } from "@/lib/core/refusal";
import type { Actor } from "@/lib/platform/actor";
import type { App } from "@/lib/platform/app";
import { conflict, explaining } from "../errors";
import { badRequest, HttpError, idOf, route, type Call, type Route } from "../route";
import { listUsers } from "./users";

/** Hardware and teams have the same six routes. */
interface NamedEntity<Item extends { id: number }, Wire extends object, Body> {
  path: string;
  noun: string;
  nameField: keyof Body & string;
  shape: z.ZodType<Wire>;
  request: z.ZodType<Body>;
  present(item: Item): Wire;
  toInput(body: Body): object;
  list(db: Queryable): Promise<Item[]>;
  find(db: Queryable, id: number): Promise<Item | undefined>;
  findByName(db: Queryable, name: string): Promise<Item | undefined>;
  create(app: App, actor: Actor, input: unknown): Promise<Item>;
  update(app: App, actor: Actor, id: number, input: unknown): Promise<Item>;
  remove(app: App, actor: Actor, id: number): Promise<void>;
}

export function namedEntityRoutes<Item extends { id: number }, Wire extends object, Body>(
  entity: NamedEntity<Item, Wire, Body>,
): Route[] {
  const { path, noun, nameField, shape, request, present } = entity;
  const load = async (app: App, id: number): Promise<Wire> =>
    present(found(await entity.find(app.db, id), noun));
  const byName = async (app: App, name: string): Promise<Item | undefined> =>
    isPrintable(name) ? entity.findByName(app.db, name.trim()) : undefined;

  /** A duplicate is reported ahead of any other mistake. */
  async function save(
    { app, body }: Call<Body>,
    ownId: number | undefined,
    change: (input: object) => Promise<Item>,
  ): Promise<Item> {
    const duplicateOf = async ([id = 0]: number[]): Promise<HttpError> =>
      conflict(body, await load(app, id), [nameField]);
    const rival = await byName(app, String(body[nameField] ?? ""));
    if (rival && rival.id !== ownId) throw await duplicateOf([rival.id]);
    return explaining("DUPLICATE", change(entity.toInput(body)), duplicateOf);
  }

  return [
    route({
      method: "GET",
      path,
      summary: `List every ${noun}`,
      access: "public",
      reply: z.array(shape),
      handle: async ({ app }) => (await entity.list(app.db)).map(present),
    }),
    route({
      method: "GET",
      path: `${path}/{id}`,
      summary: `One ${noun}`,
      access: "public",
      reply: shape,
      handle: (call) => load(call.app, idOf(call)),
    }),
    route({
      method: "GET",
      path: `${path}/fields`,
      summary: `Find a ${noun} by name`,
      access: "public",
      query: { [nameField]: "Required. Case is ignored." },
      reply: shape,
      async handle({ app, query }) {
        const name = query.get(nameField);
        if (name === null) throw badRequest(`The parameter ${nameField} is required.`);
        const item = (await byName(app, name)) ?? (await byName(app, decodeHTMLStrict(name)));
        return present(found(item, noun));
      },
    }),
    route({
      method: "POST",
      path,
      summary: `Create a ${noun}`,
      access: "admin",
      body: request,
      reply: shape,
      status: 201,
      async handle(call) {
        const created = await save(call, undefined, (input) =>
          entity.create(call.app, call.actor, input),
        );
        call.locate(created.id);
        return present(created);
      },
    }),
    route({
      method: "PUT",
      path: `${path}/{id}`,
      summary: `Replace a ${noun}`,
      access: "admin",
      body: request,
      reply: shape,
      async handle(call) {
        const id = idOf(call);
        const before = await load(call.app, id);
        const after = present(
          await save(call, id, (input) => entity.update(call.app, call.actor, id, input)),
        );
        if (!isDeepStrictEqual(before, after)) call.locate(id);
        return after;
      },
    }),
    route({
      method: "DELETE",
      path: `${path}/{id}`,
      summary: `Delete a ${noun} that no user has`,
      access: "admin",
      async handle(call) {
        const { app, actor } = call;
        const invalidObject = await load(app, idOf(call));
        await explaining("IN_USE", entity.remove(app, actor, idOf(call)), async (ids) => {
          const usedBy = (await listUsers(app, "masked")).filter((user) => ids.includes(user.id));
          return new HttpError(409, { invalidObject, usedBy });
        });
      },
    }),
  ];
}
