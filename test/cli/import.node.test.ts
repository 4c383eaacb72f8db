import { readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { describe, expect, test } from "vitest";
import { utf16, windows1252 } from "../support/encodings.ts";
import { failure, run, scratchFolder, serveHub, startRelay } from "../support/in-node.ts";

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
      relay.loses = (answer) => answer.includes('"seq":6000') && child.kill("SIGINT");
    };
    expect((await run(["import", file, "--url", relay.url], { env, onStart: interruptAtThirdPiece })).code).toBe(130);
    expect((await run(["import", file, "--url", hub.url], { env })).stdout).toBe(
      "Imported 24,001 events (6,000 already there, 0 skipped).\n",
    );
    expect([await hub.room("Café €"), readdirSync(env.TMPDIR)]).toMatchObject([
      { occupation: 30_001, time: "2025-09-09T10:00:00.000Z" },
      [],
    ]);
  });

  test("says what it left out, and when it doubts the encoding", async () => {
    const hub = await serveHub();
    const { stdout, stderr } = await run(["import", fileOf(windows1252("room,in\nÇàë,1\nTotal,1")), "--url", hub.url]);
    expect(stdout).toContain("Imported 1 event ");
    expect(stderr).toMatch(/read as Windows-1252.*\nrow 3 was left out/);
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
    expect(await run(["import", fileOf("room,in,time\n\n1,1,2020-01-01"), "--url", hub.url])).toEqual(
      failure(1, "row 3: time .* 7 days older"),
    );
    expect(await run(["import", "absent.csv", "--url", hub.url])).toEqual(failure(1, "no such file"));
  });
});
