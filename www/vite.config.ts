import { defineConfig } from "vitest/config";

export default defineConfig({
  // Relative addresses, so that dist/ works from any sub-path.
  base: "./",
  build: { outDir: "../dist", emptyOutDir: true },
  // One file at a time: each page wants every core.
  test: { include: ["tests/**/*.test.ts"], fileParallelism: false, testTimeout: 180_000, hookTimeout: 60_000 },
});
