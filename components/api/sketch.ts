import type { JsonSchema } from "@/lib/core/json-schema";

/** A schema in the manner of a TypeScript type. */
export function sketch(schema: JsonSchema): string {
  if (schema.$ref) return schema.$ref.replace(/.*\//, "");
  if (schema.const !== undefined) return String(schema.const);
  if (schema.enum) return schema.enum.join(" | ");
  const choices = schema.anyOf ?? schema.oneOf;
  if (choices) return choices.map(sketch).join(" | ");
  if (schema.items) return `${sketch(schema.items)}[]`;
  if (schema.properties) {
    const fields = Object.entries(schema.properties).map(
      ([name, field]) => `${name}${schema.required?.includes(name) ? "" : "?"}: ${sketch(field)}`,
    );
    return `{ ${fields.join(", ")} }`;
  }
  if (schema.format === "date-time") return "time";
  return typeof schema.additionalProperties === "object"
    ? `{ [key]: ${sketch(schema.additionalProperties)} }`
    : [schema.type ?? "any"].flat().join(" | ");
}
