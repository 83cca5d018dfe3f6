import type { JSX } from "preact";
import { type Attempt, useRefusal } from "../../hooks/useRefusal";
import { same, withAt } from "../../state/store";
import type { Control } from "../../state/types";
import type { Workspace } from "../../state/workspace";
import { usualPooling } from "../../wasm/engine";
import { type Field, Fields } from "../Fields";
import { Choice, Tick } from "../inputs";

/** Any prior, as the engine describes it: a choice of family, and the numbers of the chosen one. */
export function PriorControl({ workspace, control }: { workspace: Workspace; control: Control }): JSX.Element {
  const { path, stock, subject, idle, family, choices, boxes } = control;
  const title =
    stock === null ? control.title : `Its ${control.title.replace(/^./, (initial) => initial.toLowerCase())}`;
  const { settings } = workspace.state;
  const refusal = useRefusal();
  const setAt =
    (path: string): Attempt<unknown> =>
    (value) => {
      const changed = withAt(settings, path, value);
      // A new family brings its usual pooling.
      const { r } = changed.priors;
      const isNew = r.family !== settings.priors.r.family;
      return workspace.change(isNew ? withAt(changed, "priors.rPooling", usualPooling(r)) : changed);
    };
  const choose = (among: [string, unknown][], name: string): void =>
    refusal.report(new Map(among).has(name) ? setAt(path)(new Map(among).get(name)) : null);
  if (choices.some(([name]) => name === "on"))
    return (
      <div class="fields">
        <Tick checked={family === "on"} onChange={(on) => choose(choices, on ? "on" : "off")}>
          {title}
        </Tick>
      </div>
    );
  const fields = boxes.map(({ path, label, value, blank, idle }): Field => ({
    ...{ label, value, idle: idle ?? undefined },
    onChange: setAt(path),
    ...(blank !== null && { placeholder: blank, onClear: setAt(path) }),
  }));
  const { resiliences } = workspace.catalogue;
  return (
    <Fields {...{ title, fields }} idle={(choices.length > 0 && idle) || undefined}>
      {choices.length > 0 && (
        <select
          aria-label={`${title}, family`}
          value={family}
          disabled={idle !== null}
          onChange={(event) => choose(choices, event.currentTarget.value)}
        >
          {choices.map(([name]) => (
            <option key={name}>{name}</option>
          ))}
        </select>
      )}
      {path.endsWith(".r") && !idle && (
        <Choice
          label="or by resilience"
          value={resiliences.find(([, r]) => same(withAt(settings, path, r), settings))?.[0] ?? "none"}
          options={["none", ...resiliences.map(([word]) => word)]}
          onChange={(word) => choose(resiliences, word)}
        />
      )}
      {subject && <p class="hint">This prior is on {subject}.</p>}
      {refusal.message}
    </Fields>
  );
}
