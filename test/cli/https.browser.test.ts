import { createHash, X509Certificate } from "node:crypto";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { chromium } from "playwright-core";
import { expect, onTestFinished, test } from "vitest";
import { chromiumPath } from "../../scripts/chromium.ts";
import { startCommand } from "../../scripts/processes.ts";
import { textOf } from "../support/in-browser.ts";
import { scratchFolder } from "../support/in-node.ts";

test("under a name that is not localhost, the clicker can be installed and opens with the hub gone", async () => {
  const data = scratchFolder();
  const hub = await startCommand(["serve", "--port", "0", "--data", data, "--https", "--tls-name", "hub.test"], {
    ADMIN_TOKEN: "secret",
  });
  onTestFinished(() => hub.stop());
  // Stands for installing the certificate, which would change this machine's own trust.
  const { publicKey } = new X509Certificate(JSON.parse(readFileSync(join(data, "https.json"), "utf8")).cert);
  const pin = createHash("sha256")
    .update(publicKey.export({ type: "spki", format: "der" }))
    .digest("base64");
  const browser = await chromium.launchPersistentContext(scratchFolder(), {
    executablePath: chromiumPath(),
    args: [
      "--host-resolver-rules=MAP hub.test 127.0.0.1",
      "--no-proxy-server",
      `--ignore-certificate-errors-spki-list=${pin}`,
    ],
  });
  onTestFinished(() => browser.close());

  const page = await browser.newPage();
  await page.goto(`https://hub.test:${new URL(hub.url).port}/clicker/1#key=secret`);
  await textOf(page, ".status").toBe("Live");
  await textOf(page, "main").toContain("Room 1");
  await page.evaluate(() => navigator.serviceWorker.ready);
  const devTools = await browser.newCDPSession(page);
  expect((await devTools.send("Page.getInstallabilityErrors")).installabilityErrors).toEqual([]);

  await hub.stop();
  await page.reload();
  await textOf(page, "main").toContain("Room 1");
  await textOf(page, ".status").not.toBe("Live");
});
