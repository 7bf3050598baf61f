import { z } from "zod";

export interface JsonSchema {
  $ref?: string;
  type?: string | string[];
  format?: string;
  description?: string;
  const?: unknown;
  enum?: unknown[];
  items?: JsonSchema;
  anyOf?: JsonSchema[];
  oneOf?: JsonSchema[];
  properties?: Record<string, JsonSchema>;
  additionalProperties?: JsonSchema | boolean;
  required?: string[];
}

const refTo = (id: string): string => `#/components/schemas/${id}`;

/** The named zod schemas of one API, which its OpenAPI document refers to instead of repeating. */
export class Shapes {
  private readonly registry = z.registry<{ id: string }>();

  add<Schema extends z.ZodType>(id: string, schema: Schema): Schema {
    this.registry.add(schema as z.ZodType, { id });
    return schema;
  }

  readonly object = <Fields extends z.ZodRawShape>(
    id: string,
    fields: Fields,
  ): z.ZodObject<Fields> => this.add(id, z.object(fields));

  components(): Record<string, JsonSchema> {
    const { schemas } = z.toJSONSchema(this.registry, { uri: refTo });
    return Object.fromEntries(
      Object.entries(schemas).map(([id, { $schema, $id, ...schema }]) => [
        id,
        schema as JsonSchema,
      ]),
    );
  }

  /** A schema without a name is described by what it takes. */
  describe(schema: z.ZodType): JsonSchema {
    const id = this.registry.get(schema)?.id;
    if (id) return { $ref: refTo(id) };
    if (schema instanceof z.ZodArray)
      return { type: "array", items: this.describe(schema.element as z.ZodType) };
    if (schema instanceof z.ZodRecord)
      return { type: "object", additionalProperties: this.describe(schema.valueType as z.ZodType) };
    const { $schema, ...inline } = z.toJSONSchema(schema, { io: "input" });
    return inline as JsonSchema;
  }
}
