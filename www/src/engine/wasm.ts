import init from "../wasm/shoal";
import wasmUrl from "../wasm/shoal_bg.wasm?url";

/** Compiles the engine once, for this thread and for every worker. */
export async function loadWasm(): Promise<WebAssembly.Module> {
  const response = await fetch(wasmUrl);
  if (!response.ok) throw new Error(`${response.status} for ${wasmUrl}`);
  // Not streamed: a plain static host may send the wrong media type.
  const wasm = await WebAssembly.compile(await response.arrayBuffer());
  await init({ module_or_path: wasm });
  return wasm;
}
