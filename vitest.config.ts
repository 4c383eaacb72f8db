import { cloudflareTest } from "@cloudflare/vitest-pool-workers";
import { defineConfig } from "vitest/config";

// Time-outs only end a test that hangs. No test measures speed.
const patience = { testTimeout: 90_000, hookTimeout: 90_000, expect: { poll: { timeout: 20_000, interval: 25 } } };

export default defineConfig({
  test: {
    silent: "passed-only",
    projects: [
      {
        plugins: [cloudflareTest({ wrangler: { configPath: "wrangler.toml" }, miniflare: { cf: false } })],
        test: { ...patience, name: "workerd", include: ["test/**/*.workerd.test.ts"] },
      },
      { test: { ...patience, name: "node", include: ["test/**/*.node.test.ts"] } },
      { test: { ...patience, name: "browser", include: ["test/**/*.browser.test.ts"] } },
    ],
  },
});
