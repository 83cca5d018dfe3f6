import { render } from "preact";
import { Engine } from "./engine/engine";
import { problemWith } from "./engine/models";
import { asProblem } from "./engine/problems";
import { Tasks } from "./engine/tasks";
import { loadWasm } from "./engine/wasm";
import { Route } from "./settings/route";
import { Workspace } from "./settings/workspace";
import "./styles/index.css";
import { App } from "./views/App";
import { Desk } from "./views/session";
import { listenForFiles, restore } from "./views/shell/intake";
import { follow, listenForKeys } from "./views/shell/wiring";
import { catalogue, scenarios, simulate } from "./wasm/engine";

/** Starting up takes several steps, and each gets a task of its own so that the page never hangs. */
function breathe(): Promise<void> {
  return new Promise((resolve) => setTimeout(resolve));
}

async function start(root: HTMLElement): Promise<void> {
  const wasm = loadWasm();
  // A failure is reported below, once it is awaited.
  wasm.catch(() => {});
  await breathe();
  const engine = new Engine(wasm);
  await wasm;
  await breathe();
  const workspace = new Workspace(catalogue(), { simulate, scenarios, problemWith, asProblem });
  const session = { workspace, engine, tasks: new Tasks(), route: new Route(), desk: new Desk() };
  await restore(session);
  await breathe();
  root.replaceChildren();
  render(<App session={session} />, root);
  await breathe();
  // Laying out the page is quick while the samplers do not yet compete for the cores.
  void root.offsetHeight;
  await breathe();
  [follow, listenForKeys, listenForFiles].forEach((connect) => connect(session));
}

function explain(root: HTMLElement, error: unknown): void {
  const unsupported = typeof WebAssembly === "undefined" || error instanceof WebAssembly.CompileError;
  root.replaceChildren();
  render(
    <main data-state="failed" class="fatal">
      <h1>Shoal could not start</h1>
      <p role="alert">
        {unsupported
          ? "It needs WebAssembly with SIMD, which this browser lacks or has switched off. Use a current Chrome, Edge, Firefox or Safari."
          : "Part of the page did not load. Check the connection and reload."}
      </p>
    </main>,
    root,
  );
}

const root = document.getElementById("app");
if (root) start(root).catch((error: unknown) => explain(root, error));
