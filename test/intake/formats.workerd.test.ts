import { describe, expect, test } from "vitest";
import { gzip, utf8, windows1252 } from "../support/encodings.ts";
import { SAVED, upload } from "../support/files.ts";
import { at, newHub } from "../support/in-workerd.ts";

describe("a file gives the same result however it was saved", () => {
  const expected = { occupation: 1230, drift: 0, time: at(1) };

  test.each(Object.entries(SAVED))("%s", async (_name, body) => {
    const bytes = typeof body === "string" ? utf8(body) : body;
    for (const [sent, type] of [
      [bytes, null],
      [bytes, "application/x-www-form-urlencoded"],
      [await gzip(bytes), "application/json"],
    ]) {
      const hub = newHub();
      expect((await hub.post(sent, "", type && { "Content-Type": type })).accepted).toBe(2);
      expect(await hub.room("Café €")).toMatchObject(expected);
    }
  });

  test("uploaded from a form", async () => {
    expect((await newHub().post(upload())).rooms).toMatchObject([expected]);
  });

  test("form fields", async () => {
    const multipart = new FormData();
    multipart.set("room", "Main Hall");
    multipart.set("Occupancy", "17.0");
    for (const body of ["room=Main+Hall&Occupancy=17.0", multipart]) {
      expect((await newHub().post(body)).rooms).toMatchObject([{ room: "Main Hall", occupation: 17 }]);
    }
  });
});

describe("what cannot be known from a file is said", () => {
  test("a row of totals is named, and a room called Total is counted where it has a time", async () => {
    expect(await newHub().post(`room,in,time\nTotal,2,${at(0)}\nTotal,2,`)).toMatchObject({
      rooms: [{ room: "Total", occupation: 2 }],
      warnings: [expect.stringMatching(/^row 3 was left out as a sum/)],
    });
  });

  test.each([
    ["a row without a time among rows with one", `room,in,time\n1,5,${at(0)}\n1,5,`, /^row 3 has no time/],
    ["half of a flow", `room,in,Outs,Date/Time\n1,5,4,${at(0)}`, /called out\. If it is "Outs".*map=out/],
    ["a date without its time", "room,in,date,Slot\n1,5,2025-03-04,evening", /called time\. If it is "Slot"/],
    ["one counter's name in two rooms", "room,source,totalIn\n1,a,100\n2,a,5000", /"a".*another room/],
  ])("%s gets a warning", async (_name, sheet, warning) => {
    expect((await newHub().post(sheet)).warnings).toEqual([expect.stringMatching(warning)]);
  });

  test("a table that has lost its line breaks is refused", async () => {
    const { status, body } = await newHub().offer("room,in,time1,5,2025-03-04");
    expect([status, body.detail]).toEqual([400, expect.stringContaining("--data-binary")]);
  });

  test("UTF-8 with a row in another encoding is refused, not garbled", async () => {
    const { status, body } = await newHub().offer(
      Uint8Array.of(...utf8("room,in\nCafé,1\n"), ...windows1252("Café,1")),
    );
    expect([status, body.detail]).toEqual([400, expect.stringMatching(/mixes UTF-8.*Ã©/)]);
  });

  test("another code page gets a warning, unless it is declared", async () => {
    const cyrillic = Uint8Array.of(...utf8("room,in\n"), 0xc7, 0xe0, 0xeb, ...utf8(",1"));
    expect((await newHub().post(cyrillic)).warnings).toEqual([expect.stringMatching(/Windows-1252.*Çàë/)]);
    expect((await newHub().post(windows1252("room,in\nGröße Café €,1"))).warnings).toEqual([]);
    expect(await newHub().post(cyrillic, "", { "Content-Type": "text/csv; charset=windows-1251" })).toMatchObject({
      rooms: [{ room: "Зал" }],
      warnings: [],
    });
  });
});

describe("counts in text", () => {
  const offer = (text) => newHub().offer(`room\toccupation\n1\t${text}`);

  test.each([
    ["12,0", 12],
    ["12.00", 12],
    ["1,234", 1234],
    ["1 234", 1234],
    ["1'234", 1234],
    ["1,000.00", 1000],
    ["1.000,0", 1000],
    ["+7", 7],
    ["007", 7],
  ])("%s is %i", async (text, count) => expect((await offer(text)).body.rooms[0].occupation).toBe(count));

  test.each([
    ["1,000", /ambiguous.*1 or 1000/],
    ["12.000", /ambiguous/],
    ["4.125", /ambiguous/],
    ["4,5", /whole/],
    ["1,23,4", /whole/],
    ["1e3", /whole/],
    ["unavailable", /whole/],
  ])("%s is refused by name", async (text, reason) => {
    const { status, body } = await offer(text);
    expect([status, body.detail]).toEqual([422, expect.stringMatching(reason)]);
    expect(body.detail).toMatch(/^row 2: occupation/);
    expect(body.detail).toContain(text);
  });

  test("an unquoted separator in a number is not read as a smaller number", async () => {
    expect((await newHub().offer("room,occupation\n1,1,234")).body.detail).toMatch(/row 2: there are more cells/);
  });
});

describe("options", () => {
  test("?room= is for events that name none", async () => {
    const { rooms } = await newHub().post("room,in\n,2\n1,3", "?room=Bar");
    expect(rooms.map(({ room, occupation }) => [room, occupation])).toEqual([
      ["Bar", 2],
      ["1", 3],
    ]);
  });

  test("?map= names columns and JSON paths", async () => {
    const hub = newHub();
    await hub.post(
      { location: "a", in: "stock", data: { zones: [{ count: 5 }] } },
      "?map=room:location,occupation:data.zones[0].count",
    );
    await hub.post("Saal;Personen gesamt;In\nb;6;x", "?map=room:saal,occupation:Personen gesamt");
    expect([await hub.count("a"), await hub.count("b")]).toEqual([5, 6]);
    expect((await hub.offer({}, "?map=colour:x")).body.detail).toMatch(/map needs/);
  });

  test("bad rows are listed by their place in the sheet, and ?skipInvalid=true stores the rest", async () => {
    const hub = newHub();
    await hub.post({ room: 1, occupation: 0, time: at(0) });
    const sheet = `Counts\n\nroom,in,time\n1,2,\n\n1,x,\n1,3,\n1,9,2020-01-01`;
    expect((await hub.offer(sheet)).body.errors).toMatchObject([{ row: 6 }]);
    expect(await hub.post(sheet, "?skipInvalid=true")).toMatchObject({
      accepted: 2,
      skipped: [{ row: 6 }, { row: 8 }],
      rooms: [{ occupation: 5 }],
    });
  });

  test("a row keeps its number after any run of empty rows, and after a cell of several lines", async () => {
    const sheet = `room,in,notes\n1,1,"a\nb"\n${",,\n".repeat(50_000)}1,x\n\n1,y`;
    expect((await newHub().offer(sheet)).body.errors).toMatchObject([{ row: 50_003 }, { row: 50_005 }]);
  });

  test("a broken line of JSON Lines is named", async () => {
    const { status, body } = await newHub().offer('{"room":1,"in":1}\n{"room":\n');
    expect([status, body.detail]).toEqual([400, expect.stringMatching(/^line 2/)]);
  });

  test("a time column under an unknown name is pointed out", async () => {
    expect((await newHub().post("room,in,Zeit\n1,1,abends")).warnings[0]).toMatch(/map=time/);
  });
});
