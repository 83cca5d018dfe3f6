import { spawnSync } from "node:child_process";
import { resolve } from "node:path";
import type { Plugin } from "vite";
import { viteSingleFile } from "vite-plugin-singlefile";
import { defineConfig } from "vitest/config";

const ROOT = resolve(import.meta.dirname, "..");

/** Compiles the crate again after an edit. The server waits meanwhile, so that it never hands out half a build. */
function followRust(): Plugin {
  return {
    name: "follow-rust",
    configureServer({ watcher, ws }) {
      let timer: NodeJS.Timeout | undefined;
      function compile(): void {
        const { status } = spawnSync(resolve(ROOT, "build.sh"), ["dev-wasm"], { stdio: "inherit" });
        const err = { message: "The crate does not compile. The terminal says why.", stack: "" };
        ws.send(status === 0 ? { type: "full-reload" } : { type: "error", err });
      }
      watcher.add(resolve(ROOT, "src")).on("all", (event, file) => {
        if (event !== "change" || !file.endsWith(".rs")) return;
        clearTimeout(timer);
        timer = setTimeout(compile, 100);
      });
    },
  };
}

export default defineConfig(({ mode }) => ({
  // Relative addresses, so that dist/ works from any sub-path.
  base: "./",
  // The mode "single" puts everything in one page, which the build script then moves to dist/shoal.html.
  plugins: [mode === "single" && viteSingleFile(), mode === "development" && followRust()],
  build: { outDir: mode === "single" ? "../target/single" : "../dist", emptyOutDir: true },
  test: {
    include: ["tests/**/*.test.ts"],
    // One file at a time: each page wants every core.
    fileParallelism: false,
    // Tests wait for states, so these limits only end one that is stuck.
    testTimeout: 180_000,
    hookTimeout: 60_000,
    expect: { poll: { timeout: 60_000 } },
  },
}));
