import { encode } from "cborg";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { gzip, utf8, utf16, windows1252 } from "../support/encodings.ts";
import { at, newHub } from "../support/in-workerd.ts";
import { REPORTS } from "../support/reports.ts";

const EVENTS = [
  { room: "Café €", partySize: 1234, time: at(0) },
  { room: "Café €", partySize: -4, time: at(1) },
];
const table = (separator, newline = "\n") =>
  [["room", "partySize", "time"], ...EVENTS.map(Object.values)]
    .map((cells) => cells.join(separator) + newline)
    .join("");
const CSV = table(",");
const upload = () => {
  const form = new FormData();
  form.set("note", "from the office");
  form.set("file", new Blob([CSV]), "counts.csv");
  return form;
};

const SAVED = {
  JSON: JSON.stringify(EVENTS, null, 2),
  "JSON with a BOM": `\ufeff${JSON.stringify(EVENTS)}`,
  "JSON in UTF-16": utf16(`\ufeff${JSON.stringify(EVENTS)}`),
  "JSON Lines": `${EVENTS.map((event) => JSON.stringify(event)).join("\r\n\r\n")}\n`,
  CBOR: encode(EVENTS),
  CSV,
  TSV: table("\t"),
  "semicolons and CRLF": table(";", "\r\n"),
  "old Mac line ends": table(",", "\r"),
  "a BOM": `\ufeff${CSV}`,
  "UTF-16": utf16(`\ufeff${table("\t")}`),
  "UTF-16, big end first": utf16(`\ufeff${CSV}`, false),
  "UTF-16 without a BOM": utf16(CSV),
  "Windows-1252": windows1252(CSV),
  "a sep= line": `sep=;\r\n${table(";")}`,
  "a title": `Door counts, March\nExported by the office\n\n${CSV}`,
  "a title that names a field": `Occupancy,,\n${CSV}`,
  "a title in brackets": `[Draft] counts\n${CSV}`,
  "empty rows": `\n${CSV.replaceAll("\n", "\n,,\n\n")}`,
  "a row of totals": `${CSV}Total,1230,\n`,
  "a row of totals under the times": `time;partySize;room\n${at(0)};1234;Café €\n${at(1)};-4;Café €\nSumme:;1230;`,
  "two files joined": `room,partySize,time\nCafé €,1234,${at(0)}\nroom,partySize,time\nCafé €,-4,${at(1)}`,
  "other spellings, in reverse": ` Time Stamp ,PARTY_SIZE,Room,Notes\n${at(1)}, −4 ,café €,"a, ""b""\nc"\n${at(0)},"1,234",Café €,`,
  "decimal commas": `Room;Party Size;Date;Time\nCafé €;1.234;04.03.2025;18:00\nCafé €;-4,0;04.03.2025;6:01 PM`,
};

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
    ["a date without its time", "room,in,date,Hour\n1,5,2025-03-04,19:00", /called time\. If it is "Hour"/],
    ["a room called by its name", "room,in\nroom 2,5", /new room "room 2".*its id, "2"/],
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

describe("times", () => {
  const berlin = async () => {
    const hub = newHub();
    await hub.put("settings", { timeZone: "Europe/Berlin" });
    return hub;
  };
  const dated = (...dates) => `room,in,time\n${dates.map((date) => `1,1,${date} 19:00`).join("\n")}`;

  test.each([
    "2025-03-04T18:05:00Z",
    "2025-03-04t19:05:00.000123456+01:00",
    "2025-03-04 13:05 -0500",
    "2025-03-04 18:05:00 UTC",
    1741111500,
    "1741111500",
    1741111500000,
    "2025-03-04 19:05",
    "2025/03/04 19:05:00",
    "2025/3/4 7:05 PM",
    "04.03.2025 19:05",
    "4.3.25, 19:05",
    "20250304T180500Z",
    "4 Mar 2025 19:05",
    "March 4, 2025 7:05\u202fpm",
    "Tue, 04 Mar 2025 18:05:00 GMT",
  ])("%s", async (time) => {
    expect((await (await berlin()).post({ room: 1, in: 1, time })).rooms[0].time).toBe(at(5));
  });

  test.each([
    ["2025-07-01 12:00 AM", "2025-06-30T22:00:00.000Z"],
    ["2025-07-01 12:00 PM", "2025-07-01T10:00:00.000Z"],
    ["2025-03-30 01:59", "2025-03-30T00:59:00.000Z"],
    ["2025-03-30 03:00", "2025-03-30T01:00:00.000Z"],
    ["2025-10-26 03:00", "2025-10-26T02:00:00.000Z"],
    ["2025-03-04", "2025-03-03T23:00:00.000Z"],
  ])("%s in Berlin is %s", async (time, utc) => {
    expect(await (await berlin()).post({ room: 1, in: 1, time })).toMatchObject({
      rooms: [{ time: utc }],
      warnings: [],
    });
  });

  test.each([
    ["2025-10-26 02:30", /clocks repeat/],
    ["04.03.2025", /day\.month\.year/],
  ])("%s is read with a warning", async (time, warning) => {
    expect((await (await berlin()).post({ room: 1, in: 1, time })).warnings).toEqual([expect.stringMatching(warning)]);
  });

  test.each([
    "19:05",
    "yesterday",
    "2025-03-04 25:00",
    "2025-03-04 13:00 PM",
    "2025-03-04 19:05 CET",
    "31/31/2025",
    true,
  ])("%s is refused", async (time) => {
    expect((await newHub().offer({ room: 1, in: 1, time })).body.detail).toMatch(/time /);
  });

  test("a spreadsheet's day number is not taken for an unset clock", async () => {
    expect((await newHub().offer("room,in,time\n1,1,45720.75")).body.detail).toMatch(/spreadsheet/);
  });

  test("any row settles the order of day and month", async () => {
    const firstTime = async (body, query) => {
      const hub = newHub();
      await hub.post(body, query);
      return (await hub.get("events")).events[0].time.slice(0, 10);
    };
    expect(await firstTime(dated("04/03/2025", "13/04/2025"))).toBe("2025-03-04");
    expect(await firstTime(dated("04/03/2025", "04/13/2025"))).toBe("2025-04-03");
    expect(await firstTime(dated("04/03/2025"), "?dateOrder=mdy")).toBe("2025-04-03");
    expect(await firstTime(dated("03/03/2025"))).toBe("2025-03-03");
  });

  test.each([[["04/03/2025", "05/03/2025"]], [["13/03/2025", "03/14/2025"]]])(
    "%j is refused with the way out",
    async (dates) => {
      const { status, body } = await newHub().offer(dated(...dates), "?skipInvalid=true");
      expect([status, body.detail]).toEqual([422, expect.stringContaining("?dateOrder=dmy")]);
    },
  );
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
    expect((await newHub().post("room,in,Zeit\n1,1,2025-03-04")).warnings[0]).toMatch(/map=time/);
  });
});

describe("damaged input", () => {
  const isAnswered = async (hub, bytes) => {
    const before = (await hub.get("rooms")).seq;
    const { status, body } = await hub.offer(bytes);
    expect([200, 202, 400, 409, 413, 422], body.detail).toContain(status);
    if (status >= 400) expect((await hub.get("rooms")).seq).toBe(before);
  };

  test("arbitrary bytes and arbitrary JSON get a result or a 4xx", async () => {
    const hub = newHub();
    const names = fc.constantFrom(
      "room",
      "in",
      "occupation",
      "time",
      "date",
      "id",
      "source",
      "totalIn",
      "data",
      "events",
      "specversion",
      "data_base64",
      "device_info",
      "line_total_data",
      "current_total",
      "logics_data",
      "logics",
      "end_device_ids",
      "device_id",
      "count_in",
      "timestamp",
      "seq",
      "arrived",
      "toString",
      "__proto__",
    );
    const { object } = fc.letrec((tie) => ({
      object: fc.dictionary(names, fc.oneof(fc.nat(9), fc.jsonValue({ maxDepth: 1 }), tie("nested")), { maxKeys: 5 }),
      nested: fc.oneof({ maxDepth: 2 }, fc.constant([]), tie("object"), fc.array(tie("object"), { maxLength: 2 })),
    }));
    const bodies = fc.oneof(
      fc.uint8Array({ maxLength: 200 }),
      object.map((value) => utf8(JSON.stringify(value))),
      object.map((value) => encode(value)),
    );
    await fc.assert(
      fc.asyncProperty(bodies, (bytes) => isAnswered(hub, bytes)),
      { seed: 1, numRuns: 300 },
    );
  });

  test("good files with bytes changed or cut off get a result or a 4xx", async () => {
    const hub = newHub();
    const texts = [
      ...Object.values(SAVED),
      ...Object.values(REPORTS).map((report) => report()),
      await new Response(upload()).text(),
    ];
    const files = texts.map((file) =>
      file instanceof Uint8Array ? file : utf8(typeof file === "string" ? file : JSON.stringify(file)),
    );
    const damaged = fc
      .tuple(
        fc.constantFrom(...files, await gzip(utf8(CSV))),
        fc.array(fc.tuple(fc.nat(), fc.nat(255)), { maxLength: 3 }),
        fc.option(fc.nat(), { freq: 2 }),
      )
      .map(([file, changes, cut]) => {
        const bytes = file.slice(0, cut === null ? undefined : 1 + (cut % file.length));
        for (const [position, byte] of changes) bytes[position % bytes.length] = byte;
        return bytes;
      });
    await fc.assert(
      fc.asyncProperty(damaged, (bytes) => isAnswered(hub, bytes)),
      { seed: 2, numRuns: 300 },
    );
  });

  test("broken CBOR is called that, whatever text it resembles", async () => {
    expect((await newHub().offer(Uint8Array.of(0x85, 0, 0, 0, 0))).body.detail).toMatch(/not valid CBOR/);
  });

  test("a gzip file that is cut short is refused, not half read", async () => {
    const whole = await gzip(utf8(`room,in\n${"1,1\n".repeat(500)}`));
    for (const cut of [4, 12]) expect((await newHub().offer(whole.slice(0, -cut))).status).toBe(400);
  });
});
