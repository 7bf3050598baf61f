import { once } from "node:events";
import { createServer } from "node:http";

/** A loopback service that records JSON posts and answers as `reply` says. */
export async function startReceiver(reply = () => ({ status: 204 })) {
  const receiver = { received: [], reply };
  const server = createServer(async (request, response) => {
    const text = Buffer.concat(await request.toArray()).toString();
    const { status, headers, body } = receiver.reply(request);
    receiver.received.push({
      url: request.url,
      headers: request.headers,
      status,
      text,
      json: text && JSON.parse(text),
    });
    response.writeHead(status, headers).end(body && JSON.stringify(body));
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  return Object.assign(receiver, {
    url: `http://127.0.0.1:${server.address().port}`,
    stop: () => server.close().closeAllConnections(),
  });
}
