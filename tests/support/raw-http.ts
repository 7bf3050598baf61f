import { once } from "node:events";
import http from "node:http";
import https from "node:https";

/** Sends what `fetch` would tidy or refuse. The headers never change where it connects. */
export async function sendRaw(url, { body, ...options }) {
  const { protocol, hostname, port } = new URL(url);
  const client = protocol === "https:" ? https : http;
  const headers = {
    ...(body && { "content-length": Buffer.byteLength(body) }),
    ...options.headers,
  };
  const request = client.request({ ...options, hostname, port, headers }).end(body);
  const [response] = await once(request, "response");
  return { response, bytes: Buffer.concat(await response.toArray()) };
}

/** Like a started server's `get`, but over `sendRaw`, with further headers and options. */
export function rawGetter(url, { headers: always, ...options }) {
  return async (path, init = {}) => {
    const request = new Request(url, { ...init, headers: { ...always, ...init.headers } });
    const { response, bytes } = await sendRaw(url, {
      ...options,
      path,
      method: request.method,
      headers: Object.fromEntries(request.headers),
      body: request.body && Buffer.from(await request.arrayBuffer()),
    });
    const headers = Object.entries(response.headersDistinct).flatMap(([name, values]) =>
      values.map((value) => [name, value]),
    );
    return new Response(bytes.length > 0 ? bytes : null, { status: response.statusCode, headers });
  };
}
