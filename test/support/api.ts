import { expect } from "vitest";

/** Shorthand for a hub's routes, over any way of making a request. */
export function apiOver(send) {
  const fetch = (path, { body, headers, ...init } = {}) => {
    const isRaw =
      body === undefined || typeof body === "string" || !["Object", "Array"].includes(body.constructor.name);
    return send(path, { ...init, headers: { ...headers }, body: isRaw ? body : JSON.stringify(body) });
  };
  const call = async (method, path, body, headers) => {
    const response = await fetch(path, { method, body, headers: { Accept: "application/json", ...headers } });
    const text = await response.text();
    return { status: response.status, headers: response.headers, body: text ? JSON.parse(text) : null };
  };
  const succeed = async (...args) => {
    const { status, body } = await call(...args);
    expect(status, JSON.stringify(body)).toBeLessThan(300);
    return body;
  };
  return {
    fetch,
    call,
    /** Posts events and returns whatever the answer is. */
    offer: (body, query = "", headers) => call("POST", `/resources/cinemaevent${query}`, body, headers),
    /** Posts events that have to be accepted, and returns the receipt. */
    post: (body, query = "", headers) => succeed("POST", `/resources/cinemaevent${query}`, body, headers),
    get: (path) => succeed("GET", `/resources/${path}`),
    put: (path, body) => succeed("PUT", `/resources/${path}`, body),
    create: (path, body) => succeed("POST", `/resources/${path}`, body),
    /** Imports a file and returns whatever the answer is. */
    offerImport: (name, body, query = "") => call("PUT", `/resources/imports/${name}${query}`, body),
    import: (name, body, query = "") => succeed("PUT", `/resources/imports/${name}${query}`, body),
    remove: (path) => succeed("DELETE", `/resources/${path}`),
    room: (id) => succeed("GET", `/resources/rooms/${encodeURIComponent(id)}`),
    count: async (id) => (await succeed("GET", `/resources/rooms/${encodeURIComponent(id)}`)).occupation,
  };
}

export const bearer = (key) => ({ Authorization: `Bearer ${key}` });

/** Collects what a socket is sent. Works on the runtime's sockets and on those of the ws package. */
export function listenTo(socket, decode = JSON.parse) {
  const client = {
    socket,
    messages: [],
    closedWith: null,
    frames: (type) => client.messages.map((data) => decode(data)).filter((frame) => !type || frame.type === type),
    updates: () => client.frames("update").flatMap((frame) => frame.rooms),
    receives: (count) => expect.poll(() => client.messages.length).toBeGreaterThanOrEqual(count),
    send: (frame) => socket.send(typeof frame === "string" ? frame : JSON.stringify(frame)),
  };
  socket.addEventListener("message", ({ data }) => void client.messages.push(data));
  socket.addEventListener("close", ({ code }) => {
    client.closedWith = code;
  });
  return client;
}

export const range = (length) => Array.from({ length }, (_, index) => index);

export const statusOf = async (api, method, path, body) => (await api.fetch(path, { method, body })).status;

export const refusal = async (hub, method, path, body) => {
  const answer = await hub.call(method, `/resources/${path}`, body);
  return `${answer.status} ${answer.body.detail}`;
};

export const keyFor = async (hub, role, rooms) => (await hub.create("keys", { name: role, role, rooms })).key;

export const csvOf = async (hub, query = "") => {
  const response = await hub.fetch(`/resources/events${query}`, { headers: { Accept: "text/csv" } });
  return new Uint8Array(await response.arrayBuffer());
};

export const countsOf = async (hub) =>
  (await hub.get("rooms")).rooms
    .map(({ room, occupation, drift, time }) => ({ room, occupation, drift, time }))
    .sort((a, b) => a.room.localeCompare(b.room));

export const kindsOf = (room) => (room.doubts ?? []).map(({ kind }) => kind);

/** An iCalendar file of entries, each its lines with bars between them. */
export const calendar = (...entries) =>
  [
    "BEGIN:VCALENDAR",
    ...entries.map((entry) => (entry.startsWith("BEGIN") ? entry : `BEGIN:VEVENT|${entry}|END:VEVENT`)),
    "END:VCALENDAR",
  ]
    .join("|")
    .replaceAll("|", "\r\n");

export const rowsUsedBy = async (hub, work) => {
  const read = async () => {
    const text = await (await hub.fetch("/resources/metrics")).text();
    return ["read", "written"].map((name) =>
      Number(new RegExp(`^cinema_monitor_rows_${name}_total (\\d+)`, "m").exec(text)[1]),
    );
  };
  const before = await read();
  await work();
  const after = await read();
  return { read: after[0] - before[0], written: after[1] - before[1] };
};
