import { Store } from "./store";
import type { Purpose } from "./types";

export interface ViewInfo {
  /** In links. */
  name: string;
  title: string;
  /** Whose data it shows, and takes in. */
  of?: Purpose;
  /** What stands beside it: the assessment's priors, or controls that it draws itself. */
  rail?: "priors" | "own";
}

export interface RouteState {
  view: string;
  step: number;
  present: boolean;
  embed: boolean;
}

export function fragment(): URLSearchParams {
  return new URLSearchParams(location.hash.slice(1));
}

function read(views: ViewInfo[]): RouteState {
  const parameters = fragment();
  return {
    view: (views.find(({ name }) => name === parameters.get("view")) ?? views[0]!).name,
    step: Math.min(8, Math.max(1, Math.floor(Number(parameters.get("step"))) || 1)),
    present: parameters.get("present") === "1",
    embed: parameters.get("embed") === "1",
  };
}

/** Where in the page the user is. It lives in the address's fragment, which no server sees. */
export class Route extends Store<RouteState> {
  constructor(private readonly views: ViewInfo[]) {
    super(read(views));
    window.addEventListener("hashchange", () => this.update(read(views)));
  }

  get view(): ViewInfo {
    return this.views.find(({ name }) => name === this.state.view)!;
  }

  href(change: Partial<RouteState>, project?: string): string {
    const { view, step, present, embed } = { ...this.state, ...change };
    const parts = [`view=${view}`, view === "lesson" && `step=${step}`, present && "present=1", embed && "embed=1"];
    return `#${[...parts, project && `p=${project}`].filter(Boolean).join("&")}`;
  }

  go(change: Partial<RouteState>): void {
    location.hash = this.href(change);
    this.update(read(this.views));
  }
}
