import type { JSX } from "preact";
import { useId } from "preact/hooks";
import { TextBox } from "../../components/inputs";
import { useSession } from "../../hooks/session";
import { useRefusal } from "../../hooks/useRefusal";
import { useStore } from "../../hooks/useStore";
import { stocksInUse } from "../../state/models";

export function Groups(): JSX.Element {
  const { workspace } = useSession();
  const { data, settings } = useStore(workspace);
  const [known, refusal] = [useId(), useRefusal()];
  function set(stock: string, group: string): void {
    const others = settings.groups.filter((member) => member.stock !== stock);
    refusal.report(workspace.change({ groups: group ? [...others, { stock, group }] : others }));
  }
  return (
    <div class="knobs">
      {stocksInUse(data, settings).map(({ name }) => (
        <label key={name} class="choice member">
          {name}
          <TextBox
            list={known}
            label={`Group of ${name}`}
            value={settings.groups.findLast(({ stock }) => stock === name)?.group ?? ""}
            onChange={(group) => set(name, group)}
          />
        </label>
      ))}
      <datalist id={known}>
        {[...new Set(settings.groups.map(({ group }) => group))].map((group) => (
          <option key={group} value={group} />
        ))}
      </datalist>
      {settings.model === "M1" && <p class="hint">Groups have no effect while nothing is pooled.</p>}
      {refusal.message}
    </div>
  );
}
