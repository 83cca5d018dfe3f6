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
  /** Its tab stands under the heading of the other models. */
  other?: boolean;
  /** It has no tab where there is only one stock. */
  ofSeveral?: boolean;
}

export interface RouteState {
  view: string;
  step: number;
  /** The one stock that a view of all has opened. */
  stock: string | null;
  present: boolean;
  embed: boolean;
}

export function fragment(): URLSearchParams {
  return new URLSearchParams(location.hash.slice(1));
}

function read(views: ViewInfo[]): RouteState {
  const parameters = fragment();
  return {
    view: views.find(({ name }) => name === parameters.get("view"))?.name ?? "explore",
    stock: parameters.get("stock"),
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
    const { view, step, stock, present, embed } = { ...this.state, ...(change.view && { stock: null }), ...change };
    const place = [view === "lesson" && `step=${step}`, stock && `stock=${encodeURIComponent(stock)}`];
    const parts = [`view=${view}`, ...place, present && "present=1", embed && "embed=1", project && `p=${project}`];
    return `#${parts.filter(Boolean).join("&")}`;
  }

  go(change: Partial<RouteState>): void {
    location.hash = this.href(change);
    this.update(read(this.views));
  }
}
