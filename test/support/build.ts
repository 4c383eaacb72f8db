import { execSync } from "node:child_process";

/** Runs before tests that use the built command, so that they never meet a stale one. */
export function setup() {
  execSync("npm run --silent build", { stdio: "inherit" });
}
