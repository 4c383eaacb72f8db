import { readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { describe, expect, test } from "vitest";
import { utf16, windows1252 } from "../support/encodings.ts";
import { failure, run, scratchFolder, serveHub, startRelay } from "../support/in-node.ts";
import { workbook } from "../support/workbooks.ts";

function fileOf(content) {
  const path = join(scratchFolder(), "events");
  writeFileSync(path, content);
  return path;
}

describe("import", () => {
  // Newest first, over 208 days, with nothing but the very last row to show that the month comes first.
  const rows = Array.from(
    { length: 30_000 },
    (_, index) => `Café €;1;0${9 - Math.floor(index / 4000)}/0${1 + (index % 9)}/2025 10:00`,
  );
  const big = `Door counts\r\nroom;in;time\r\n${rows.join("\r\n")}\r\nCafé €;1;01/13/2025 10:00\r\n`;

  test.each([
    ["Windows-1252", windows1252(big)],
    ["gzipped UTF-16", gzipSync(utf16(`\ufeff${big}`))],
    ["JSON Lines", '{"room":"Café €","in":1}\n'.repeat(30_001)],
    ["one JSON array", JSON.stringify(Array(30_001).fill({ room: "Café €", in: 1 }), null, 1)],
  ])("sends a file past every limit of a request: %s", async (_name, content) => {
    const hub = await serveHub();
    expect(await run(["import", fileOf(content), "--url", hub.url])).toMatchObject({
      code: 0,
      stdout: expect.stringContaining("Imported 30,001 events"),
    });
    expect(await hub.count("Café €")).toBe(30_001);
  });

  test("can be run again after an interruption", async () => {
    const hub = await serveHub();
    const relay = await startRelay(hub.port);
    const [file, env] = [fileOf(big), { TMPDIR: scratchFolder() }];
    const interruptAtThirdPiece = (child) => {
      relay.loses = (answer) => answer.includes('"accepted":6000') && child.kill("SIGINT");
    };
    expect((await run(["import", file, "--url", relay.url], { env, onStart: interruptAtThirdPiece })).code).toBe(130);
    expect((await hub.get("rooms")).rooms).toHaveLength(4);
    expect((await run(["import", file, "--url", hub.url], { env })).stdout).toBe(
      "Imported 30,001 events (0 already there, 0 skipped).\n",
    );
    expect((await run(["import", file, "--url", hub.url], { env })).stdout).toBe(
      "Imported 0 events (30,001 already there, 0 skipped).\n",
    );
    expect([await hub.room("Café €"), readdirSync(env.TMPDIR)]).toMatchObject([
      { occupation: 30_001, time: "2025-09-09T10:00:00.000Z" },
      [],
    ]);
  });

  test("says what it left out, and when it doubts the encoding", async () => {
    const hub = await serveHub();
    const args = ["import", fileOf(windows1252("room,in\nÇàë,1\nTotal,1")), "--url", hub.url];
    expect(await run(args)).toEqual(failure(1, "read as Windows-1252.*--encoding"));
    const { stdout, stderr } = await run([...args, "--encoding", "windows-1251"]);
    expect([stdout, stderr, await hub.count("Зал")]).toEqual([
      expect.stringContaining("Imported 1 event "),
      expect.stringMatching(/^row 3 was left out/),
      1,
    ]);
  });

  test("takes a mended file for a new version, whatever it is called, and a new month for a new import", async () => {
    const hub = await serveHub();
    const send = (rows, ...flags) =>
      run([
        "import",
        fileOf(`room,time,in,out\n${rows.map((row) => `Hall,2025-${row}`).join("\n")}`),
        "--url",
        hub.url,
        ...flags,
      ]);
    await send(["05-01,30,0", "05-02,20,5", "05-03,100,5"], "--name", "May");
    const mended = ["05-01,30,0", "05-02,20,5", "05-03,10,5"];
    expect((await send(mended, "--dry-run")).stdout).toMatch(
      /Hall: 140 → 50\nIt is +a new version of “May”, replacing 3 events/,
    );
    await send(mended);
    await send(mended, "--time-zone", "Asia/Tokyo");
    for (const month of ["06", "07"]) await send([`${month}-01,1,0`]);
    expect([await hub.count("Hall"), (await hub.get("events")).events[0].time]).toEqual([
      52,
      "2025-04-30T15:00:00.000Z",
    ]);
    await run(["imports", "--remove", "events", "--url", hub.url]);
    expect((await run(["imports", "--url", hub.url])).stdout).toMatch(/^May: 3 events .*\nevents \(2\): 1 event .*\n$/);
  });

  test("reads a workbook that is past a hub's own limit, and a cell with line breaks wherever it falls", async () => {
    const hub = await serveHub();
    const rows = Array.from({ length: 12_000 }, (_, row) => ["A", { date: 45_000 + row / 1440 }, 1]);
    await run(["import", fileOf(workbook({ Counts: [["room", "time", "in"], ...rows] })), "--url", hub.url]);
    await run(["import", fileOf(`room,in,note\n${'B,1,"a\nb\nc"\n'.repeat(1500)}`), "--url", hub.url]);
    expect([await hub.count("A"), await hub.count("B")]).toEqual([12_000, 1500]);
  });

  test("sends nothing if any row is bad, unless told to skip those", async () => {
    const hub = await serveHub();
    const args = [
      "import",
      fileOf(`People\n${"1\n".repeat(5000)}x\n`),
      "--url",
      hub.url,
      "--room",
      "1",
      "--map",
      "in:people",
    ];
    expect(await run(args)).toEqual(failure(1, "row 5002: in must be"));
    expect(await hub.count(1)).toBeNull();
    expect(await run([...args, "--skip-invalid"])).toMatchObject({
      code: 0,
      stderr: expect.stringContaining("row 5002"),
    });
    expect(await hub.count(1)).toBe(5000);
    expect(await run(["import", fileOf("room,in,time\n1,1,03/04/2025"), "--url", hub.url])).toEqual(
      failure(1, "--date-order dmy"),
    );
    expect(await run(["import", fileOf("room,in,when\n1,1,noon"), "--url", hub.url])).toEqual(
      failure(1, 'row 2: .*--map "time:when"'),
    );
    const allBad = await run(["import", fileOf("room,in\n1,x"), "--skip-invalid", "--url", hub.url]);
    expect(allBad).toEqual(failure(1, "No row could be read"));
    expect(allBad.stderr).not.toContain("--skip-invalid");
    expect(await run(["import", "absent.csv", "--url", hub.url])).toEqual(failure(1, "no such file"));
  });
});
