import type { JSX } from "preact";
import type { Acceptance } from "../../state/types";

/** The four checks of one stock. */
export function Findings({ of, stale }: { of: Acceptance; stale: boolean }): JSX.Element {
  return (
    <>
      <dl class={`findings ${stale ? "stale" : ""}`} aria-label={`Checks of ${of.stock}`}>
        {of.findings.map(({ check, grade, text, advice }) => (
          <div key={check} data-grade={grade}>
            <dt>{check}</dt>
            <dd class="grade">{grade}</dd>
            <dd>
              {text} {advice}
            </dd>
          </div>
        ))}
      </dl>
      {of.caveat && <p class="lead warning">{of.caveat}</p>}
    </>
  );
}
