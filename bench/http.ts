import { Agent, request } from "node:http";
import { ADMIN_TOKEN } from "./servers.ts";

// node:http rather than fetch, which would take more of the machine than the servers do.
const agent = new Agent({ keepAlive: true, timeout: 4000 });

/** Resolves to the body of a successful answer. */
export function call(
  url: string,
  body?: string,
  headers: Record<string, string> = {},
  method = body === undefined ? "GET" : "POST",
): Promise<string> {
  return new Promise((resolve, reject) => {
    const options = {
      agent,
      method,
      headers: {
        Authorization: `Bearer ${ADMIN_TOKEN}`,
        Accept: "application/json",
        "Content-Type": "application/json",
        ...headers,
      },
    };
    const sent = request(url, options, (response) => {
      let text = "";
      response.setEncoding("utf8").on("error", reject);
      response.on("data", (chunk) => {
        text += chunk;
      });
      response.on("end", () =>
        (response.statusCode ?? 0) < 300 ? resolve(text) : reject(new Error(`${response.statusCode} ${text}`)),
      );
    });
    // A server may close an idle connection just as it is reused. It has then not read the request.
    sent
      .on("error", (error) => (sent.reusedSocket ? resolve(call(url, body, headers, method)) : reject(error)))
      .end(body);
  });
}

export function postEvents(hubUrl: string, events: unknown, headers?: Record<string, string>): Promise<string> {
  return call(`${hubUrl}/resources/cinemaevent`, JSON.stringify(events), headers);
}
