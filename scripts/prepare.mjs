// Builds the package after `npm ci`, before `npm pack`, and on an install from git. It is plain JavaScript because
// it has to run where tsx is missing: for a global install, npm leaves out the tools that a git package is built with.

import { execSync } from "node:child_process";
import { existsSync } from "node:fs";

const env = { ...process.env, npm_config_global: "false", npm_config_location: "project" };
const run = (command) => execSync(command, { env, stdio: "inherit" });

if (!existsSync("node_modules/tsx")) {
  // Otherwise npm has already linked the install to a temporary clone, which it is about to delete.
  if (process.env.npm_config_global === "true" && process.env.npm_config_install_links !== "true") {
    console.error("To install Cinema Monitor globally from git, use: npm install --global --install-links <URL>");
    process.exit(1);
  }
  run("npm ci --include=dev --ignore-scripts --prefix .");
}
run("npm run --silent build");
