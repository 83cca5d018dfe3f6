import type { JSX } from "preact";
import { useMeasure } from "../../hooks/useMeasure";
import type { Criterion, Finding } from "../../state/types";

/** The view, and part of the name of what in it shows each. */
const SHOWN_IN: Record<Criterion, [view: string, part: string]> = {
  converged: ["checks", "The chains"],
  "plausible abundance": ["status", " and catch: "],
  productive: ["checks", "r against K"],
  "priors and data agree": ["sensitivity", "Do the priors and the data agree?"],
  residuals: ["checks", "Residuals"],
  precision: ["status", "N/Nmsy"],
  retrospective: ["checks", "Retrospective analysis"],
  "forecast skill": ["checks", "Retrospective analysis"],
};
/** Some ten seconds. */
const MOST_FRAMES = 600;

/** The part may be drawn only once its view has loaded. */
function scrollTo(part: string, frames = MOST_FRAMES): void {
  const found = document.querySelector(`main :is(section, figure)[aria-label*="${part}"]`);
  if (found && !document.querySelector("[data-busy]")) found.scrollIntoView({ block: "center" });
  else if (frames > 0) requestAnimationFrame(() => scrollTo(part, frames - 1));
}

interface Props {
  stock: string;
  findings: Finding[];
  stale: boolean;
  open: (view: string) => void;
}

/** The scorecard of one stock. */
export function Findings({ stock, findings, stale, open }: Props): JSX.Element {
  const { worded } = useMeasure();
  return (
    <dl class={`findings ${stale ? "stale" : ""}`} aria-label={`Checks of ${stock}`}>
      {findings.map(({ check, grade, text, advice }) => (
        <div key={check} data-grade={grade}>
          <dt>
            <button
              class="link"
              title="Show its chart"
              onClick={() => (open(SHOWN_IN[check][0]), scrollTo(worded(SHOWN_IN[check][1])))}
            >
              {check}
            </button>
          </dt>
          <dd class="grade">{grade}</dd>
          <dd>{worded(`${text} ${advice}`)}</dd>
        </div>
      ))}
    </dl>
  );
}
