// Preloaded into a server under test: its time is whatever the test last wrote to this file.
import { readFileSync } from "node:fs";

globalThis.foldingLeagueClock = () =>
  new Date(Number(readFileSync(process.env.TEST_CLOCK_FILE, "utf8")));
