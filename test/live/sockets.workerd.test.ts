import { decode, encode } from "cborg";
import { describe, expect, test } from "vitest";
import { newHub } from "../support/in-workerd.ts";

describe("with no subprotocol", () => {
  test("a greeting, the rooms with counts, and then a frame for each update", async () => {
    const hub = newHub();
    const [two] = (await hub.post({ room: 2, occupation: 5 })).rooms;
    const client = await hub.connect(null);
    await hub.create("notices", { text: "room for all" });
    const { rooms } = await hub.post([
      { room: 1, in: 1 },
      { room: 1, in: 1 },
      { room: 3, in: 4 },
    ]);
    await client.receives(4);
    expect(client.messages).toEqual(["good to be in touch", ...[two, ...rooms].map((room) => JSON.stringify(room))]);
  });

  test("an event is stored and acknowledged, and bad input leaves the socket open", async () => {
    const hub = newHub();
    const client = await hub.connect(null);
    for (const [index, frame] of ["nonsense", '{"hello":1}', '{"room":1,"occupation":9}'].entries()) {
      await client.receives(index + 1);
      client.send(frame);
    }
    await client.receives(5);
    expect(client.messages.slice(1, 3)).toEqual([expect.stringMatching(/^error: /), expect.stringMatching(/^error: /)]);
    expect(client.messages).toContain(
      'message was received by socket mediator and processed: {"room":1,"occupation":9}',
    );
    expect(await hub.count(1)).toBe(9);
  });

  test("markup never goes out as markup", async () => {
    const client = await newHub().connect(null);
    client.send({ room: "<b>&</b>", occupation: 1 });
    await client.receives(3);
    client.send({ room: 1, occupation: "<img>" });
    await client.receives(4);
    expect(client.messages.join()).not.toMatch(/[<>&]/);
    expect(JSON.parse(client.messages[1]).room).toBe("<b>&</b>");
  });
});

describe.each([
  ["cinema.v1", JSON.parse, JSON.stringify],
  ["cinema.v1.cbor", (data) => decode(new Uint8Array(data)), encode],
])("%s", (protocol, read, write) => {
  test("a snapshot, updates, and a snapshot again when a room is removed", async () => {
    const hub = newHub();
    await hub.post({ room: 1, occupation: 3 });
    const client = await hub.connect(protocol, undefined, read);
    expect(client.frames()[0]).toMatchObject({ type: "snapshot", ...(await hub.get("rooms")) });
    const { seq, rooms } = await hub.post({ room: 2, in: 1 });
    await hub.remove("rooms/4");
    await client.receives(3);
    expect(client.frames()[1]).toEqual({ type: "update", seq, rooms });
    expect(client.frames()[2]).toMatchObject({ type: "snapshot", seq: seq + 1, rooms: { length: 3 } });
  });

  test("publishing is answered with a receipt or an error under its ref", async () => {
    const client = await newHub().connect(protocol, undefined, read);
    client.socket.send(write({ type: "publish", ref: "a", events: [{ room: 1, in: 2 }] }));
    // One at a time, because the test pool can reorder messages on their way into the object.
    await client.receives(3);
    client.socket.send(write({ type: "publish", ref: "b", events: [{ room: 1, in: 0.5 }] }));
    await client.receives(4);
    client.socket.send(write({ type: "other", ref: "c" }));
    await client.receives(5);
    client.socket.send("{");
    await client.receives(6);
    expect(client.frames("receipt")).toMatchObject([{ ref: "a", accepted: 1, rooms: [{ occupation: 2 }] }]);
    expect(client.frames("error").map(({ ref, status }) => [ref, status])).toEqual([
      ["b", 422],
      ["c", 422],
      [null, 400],
    ]);
  });
});

test("?rooms= narrows the snapshot, updates and notices", async () => {
  const hub = newHub();
  const client = await hub.connect("cinema.v1", "/cinemaSocket/a?rooms=2,BAR,,LEFT");
  await hub.create("notices", { text: "not for it", room: 1 });
  await hub.post([1, 2, "Bar", "Bar,left"].map((room) => ({ room, in: 1 })));
  await client.receives(2);
  expect(client.frames().map(({ rooms }) => rooms.map(({ room }) => room))).toEqual([["2"], ["2", "Bar,left"]]);
});

test("the longest list of rooms fits on a socket", async () => {
  const hub = newHub();
  const rooms = Array.from({ length: 100 }, (_, index) => `${index}`.padEnd(64, "館"));
  const { key } = await hub.create("keys", { name: "k", role: "view", rooms });
  expect((await hub.withKey(key).upgrade("/cinemaSocket/a")).status).toBe(101);
});

test("?latest=true gets each room's newest update in a frame and every alert, and others get every update", async () => {
  const hub = newHub();
  await hub.put("rooms/1", { capacity: 10 });
  // A crowd makes the hub rest between frames.
  for (let screen = 0; screen < 100; screen++) await hub.connect();
  const [all, latest] = [await hub.connect(), await hub.connect("cinema.v1", "/cinemaSocket/wall?latest=true")];
  await Promise.all(Array.from({ length: 40 }, (_, index) => hub.post({ room: 1 + (index % 2), in: 1 })));

  await expect.poll(() => all.updates().length).toBe(40);
  await expect.poll(() => latest.updates().at(-1)).toEqual(all.updates().at(-1));
  let sentUpTo = 0;
  for (const { seq, rooms } of latest.frames("update")) {
    const skipped = all.updates().filter((room) => room.seq > sentUpTo && room.seq <= seq);
    expect(rooms).toEqual(skipped.filter((room) => room === skipped.findLast((each) => each.room === room.room)));
    sentUpTo = seq;
  }
  expect(latest.updates().length).toBeLessThan(40);
  expect(latest.frames("notice").map(({ alert }) => alert)).toEqual(expect.arrayContaining(["full", "over"]));
  expect(latest.frames("notice")).toEqual(all.frames("notice"));
});

test("a duplicate makes no update", async () => {
  const hub = newHub();
  const client = await hub.connect();
  for (const id of ["a", "a", "b"]) await hub.post({ room: 1, in: 1, id });
  await client.receives(3);
  expect(client.updates().map(({ occupation }) => occupation)).toEqual([1, 2]);
});

test("one socket that fails harms no other", async () => {
  const hub = newHub();
  const clients = [await hub.connect(), await hub.connect(), await hub.connect()];
  // Closed behind the hub's back, so that its next send to it throws.
  await hub.inside((ctx) => ctx.getWebSockets()[1].close(1000));
  await hub.post({ room: 1, in: 1 });
  await expect.poll(() => clients.map((client) => client.updates().length)).toEqual([1, 0, 1]);
  expect((await hub.get("clients")).clients).toHaveLength(2);
});

test("notices go to every dashboard, or to one client id", async () => {
  const hub = newHub();
  const clients = [];
  for (const id of ["foyer", "foyer", "bar"]) clients.push(await hub.connect("cinema.v1", `/cinemaSocket/${id}`));
  await hub.connect(null);
  expect(await hub.create("notices", { text: "one", to: "foyer", room: 1, data: { a: 1 } })).toEqual({ delivered: 2 });
  expect(await hub.create("notices", { text: "all" })).toEqual({ delivered: 3 });
  await expect
    .poll(() => clients.map((client) => client.frames("notice").map(({ text }) => text)))
    .toEqual([["one", "all"], ["one", "all"], ["all"]]);
  expect(clients[0].frames("notice")[0]).toEqual({
    type: "notice",
    text: "one",
    audience: "all",
    room: "1",
    data: { a: 1 },
    time: expect.any(String),
  });
  expect((await hub.get("clients")).clients.map(({ id, protocol }) => `${id} ${protocol}`)).toEqual([
    "foyer cinema.v1",
    "foyer cinema.v1",
    "bar cinema.v1",
    "test plain",
  ]);
});
