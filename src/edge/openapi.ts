import { type JsonSchema, toJsonSchema, toJsonSchemaDefs } from "@valibot/to-json-schema";
import * as v from "valibot";
import { version } from "../../package.json";
import type { Description } from "../hub/operation.ts";
import { EventSchema } from "../protocol/event.ts";
import * as shapes from "../protocol/shapes/index.ts";
import type { EdgeContext, EdgeEndpoint, Route } from "./route.ts";

const NAMED: Record<string, v.GenericSchema> = { ...shapes, Event: EventSchema };

const CONVERSION = {
  target: "draft-2020-12",
  typeMode: "input",
  // Checks that JSON Schema cannot express are left out of the description. They still run.
  errorMode: "ignore",
  overrideRef: ({ referenceId }: { referenceId: string }) => `#/components/schemas/${referenceId}`,
} as const;

/** Built once for each isolate, since that can take longer than a free Worker has for a request. */
let description: object | undefined;

export const openApi: EdgeEndpoint = {
  name: "openApi",
  summary: "This description.",
  returns: v.looseObject({ openapi: v.string() }),
  answer(context) {
    description ??= describeApi(context);
    return Response.json({ ...description, servers: [{ url: context.base || "/" }] });
  },
};

function describeApi({ routes, operations }: EdgeContext): object {
  const paths: Record<string, Record<string, unknown>> = {};
  for (const route of routes) {
    const path = route[1].replace(/:(\w+)\+?/g, "{$1}");
    paths[path] = { ...paths[path], [route[0].toLowerCase()]: describeRoute(route, operations) };
  }
  return {
    openapi: "3.1.0",
    info: {
      title: "Cinema Monitor",
      version,
      description: "A live occupancy hub. Every route also answers under /CinemaMonitor and /venues/{venue}.",
    },
    security: [{ bearer: [] }, { basic: [] }, { query: [] }],
    paths,
    components: {
      schemas: toJsonSchemaDefs(NAMED, CONVERSION),
      securitySchemes: {
        bearer: { type: "http", scheme: "bearer" },
        basic: { type: "http", scheme: "basic", description: "The key is the password." },
        query: { type: "apiKey", in: "query", name: "key", description: "Refused for admin credentials." },
      },
    },
  };
}

function describeRoute([, path, needs, handler]: Route, operations: EdgeContext["operations"]): unknown {
  const [name, description]: [string, Description] =
    typeof handler === "string" ? [handler, operations[handler] as Description] : [handler.name, handler];
  const { summary, query, body, reads, status = 200, returns, alsoAnswers } = description;
  const inPath = [...path.matchAll(/:(\w+)/g)].map(([, name]) => name);
  const hasKeyInPath = inPath.includes("key");

  const takes = reads ?? (body && { schema: body, types: ["application/json"] });
  const answer = {
    description: "Success.",
    content: {
      ...(returns && { "application/json": { schema: schemaOf(returns) } }),
      ...(alsoAnswers && { [alsoAnswers]: { schema: { type: "string" } } }),
    },
  };
  const idempotencyKey = { name: "Idempotency-Key", in: "header", schema: { type: "string", maxLength: 255 } };
  return {
    operationId: hasKeyInPath ? `${name}WithKeyInPath` : name,
    summary,
    description: needs === "anyone" ? "Needs no key." : `Needs the ${needs} role.`,
    security: needs === "anyone" || hasKeyInPath ? [] : undefined,
    parameters: [
      ...inPath.map((name) => ({ name, in: "path", required: true, schema: { type: "string" } })),
      ...Object.entries((query && schemaOf(query).properties) ?? {}).map(([name, schema]) => ({
        name,
        in: "query",
        schema,
      })),
      ...(reads ? [idempotencyKey] : []),
    ],
    requestBody: takes && {
      required: true,
      content: Object.fromEntries(takes.types.map((type) => [type, { schema: schemaOf(takes.schema) }])),
    },
    responses: {
      [status]: answer,
      ...(reads && { 202: { ...answer, description: "Noted but not counted: the source has no room yet." } }),
      default: {
        description: "A refusal.",
        content: { "application/problem+json": { schema: schemaOf(shapes.Problem) } },
      },
    },
  };
}

function schemaOf(schema: v.GenericSchema): JsonSchema {
  const { $schema: _dialect, $defs: _shared, ...rest } = toJsonSchema(schema, { ...CONVERSION, definitions: NAMED });
  return rest;
}
