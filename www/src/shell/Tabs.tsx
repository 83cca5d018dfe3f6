import type { JSX } from "preact";
import { useEffect, useRef } from "preact/hooks";
import { useSession } from "../hooks/session";
import { useStore } from "../hooks/useStore";
import { stocksInUse } from "../state/models";
import { VIEWS, type View } from "../views";

export function Tabs(): JSX.Element {
  const { workspace, route } = useSession();
  const [{ view }, { data, settings }] = [useStore(route), useStore(workspace)];
  const menu = useRef<HTMLDetailsElement>(null);
  useEffect(() => {
    const close = ({ target }: Event): void => {
      if (target !== menu.current?.firstChild) menu.current?.removeAttribute("open");
    };
    window.addEventListener("click", close);
    return () => window.removeEventListener("click", close);
  }, []);
  const isOne = stocksInUse(data, settings).length === 1;
  const tabs = (wanted: (one: View) => unknown): JSX.Element[] =>
    VIEWS.filter((one) => wanted(one) && !(isOne && one.ofSeveral && one.name !== view)).map(({ name, title }) => (
      <a key={name} href={route.href({ view: name })} aria-current={name === view ? "page" : undefined}>
        {title}
      </a>
    ));
  return (
    <nav aria-label="Views">
      {tabs(({ of, other }) => of && !other)}
      <span class="divider" />
      <details ref={menu} onKeyDown={({ key, currentTarget }) => key === "Escape" && (currentTarget.open = false)}>
        <summary>Other models</summary>
        <div>{tabs(({ other }) => other)}</div>
      </details>
      {tabs(({ of }) => !of)}
    </nav>
  );
}
