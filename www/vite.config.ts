import { viteSingleFile } from "vite-plugin-singlefile";
import { defineConfig } from "vitest/config";

export default defineConfig(({ mode }) => ({
  // Relative addresses, so that dist/ works from any sub-path.
  base: "./",
  // The mode "single" puts everything in one page, which the build script then moves to dist/shoal.html.
  plugins: mode === "single" ? [viteSingleFile()] : [],
  build: { outDir: mode === "single" ? "../target/single" : "../dist", emptyOutDir: true },
  // One file at a time: each page wants every core.
  test: { include: ["tests/**/*.test.ts"], fileParallelism: false, testTimeout: 180_000, hookTimeout: 60_000 },
}));
