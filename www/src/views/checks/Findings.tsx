import type { ComponentChildren, JSX } from "preact";
import type { Acceptance } from "../../state/types";
import { Fold } from "../../components/Fold";
import { fails } from "../../hooks/useAcceptance";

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

/** What speaks against a result that is shown all the same. */
export function Doubts({ of }: { of: Acceptance | undefined }): JSX.Element | null {
  const texts = of?.findings.filter(({ grade }) => grade === "doubtful").map(({ text }) => text) ?? [];
  const all = of?.caveat ? [of.caveat] : texts;
  return all.length > 0 ? <span class="doubts">Doubtful: {all.join(" ")}</span> : null;
}

/** Stands in the place of a conclusion. */
export function Withheld({ of, what }: { of: Acceptance; what: string }): JSX.Element {
  return (
    <span class="withheld">
      No {what} is given for {of.stock}. {of.findings.filter(fails).map(({ text }) => `${text} `)}
    </span>
  );
}

interface GuardProps {
  of: Acceptance | undefined;
  /** For a page without scripts, which has to hold what is folded away. It is drawn open, to be shut later. */
  printed?: boolean | undefined;
  children: ComponentChildren;
}

/** Folds away what follows from a fit that fails a check. */
export function UnlessFailed({ of, printed, children }: GuardProps): JSX.Element {
  if (!of || !fails(of)) return <>{children}</>;
  const title = `Show the numbers of ${of.stock} all the same`;
  if (!printed) return <Fold title={title}>{() => children}</Fold>;
  return (
    <details class="fold" open>
      <summary>{title}</summary>
      {children}
    </details>
  );
}
