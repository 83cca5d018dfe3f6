import type { JSX } from "preact";
import { useMemo } from "preact/hooks";
import { Blocks } from "../../components/Blocks";
import { Fold } from "../../components/Fold";
import { Section } from "../../components/Section";
import { Shrinkage } from "../../components/Shrinkage";
import { Term } from "../../components/Term";
import { isTrusted, stageOf } from "../../engine/state";
import { useSession } from "../../hooks/session";
import { useDomains } from "../../hooks/useDomains";
import { useStore } from "../../hooks/useStore";
import { study, useToolkit } from "../../hooks/useToolkit";
import { FEW_STOCKS, stocksInUse } from "../../state/models";
import { Groups } from "./Groups";
import { Trial } from "./Trial";

export default function PoolingView(): JSX.Element {
  const { workspace, engine } = useSession();
  const [{ data, settings, about }, state] = [useStore(workspace), useStore(engine)];
  const domains = useDomains(state);
  const count = stocksInUse(data, settings).length;
  if (count === 1) return <p class="finding">Pooling needs two stocks or more. Add related stocks under Data.</p>;
  const plots = (): JSX.Element | null =>
    domains && <Shrinkage state={state} domain={domains.r} truths={about.truths} />;
  return (
    <>
      <Section
        title="Does pooling help here?"
        lead="In turn, each stock keeps only its last four index years, and is fitted alone and in its group. Both are held against its fit alone on all its data."
      >
        <Trial />
      </Section>
      <Section
        title="What pooling does"
        lead={
          <>
            <Term of="pooling">Pooling</Term> lets each stock’s growth rate lean on those of its group.
          </>
        }
      >
        {state.unpooled ? (
          <Effects />
        ) : (
          <p class="finding">
            Nothing is pooled now.{" "}
            <button class="link" onClick={() => workspace.change({ model: "M2" })}>
              Pool the growth rate
            </button>
          </p>
        )}
      </Section>
      <Section
        title="Groups"
        lead="Stocks are pooled only within their group, such as a region or a family. Those without one are pooled with each other."
      >
        <Fold title="Set the groups by hand">{() => <Groups />}</Fold>
      </Section>
      {count > FEW_STOCKS ? <Fold title="Shrinkage as a picture">{plots}</Fold> : plots()}
    </>
  );
}

function Effects(): JSX.Element {
  const toolkit = useToolkit();
  const { workspace, engine } = useSession();
  const { chosen, unpooled, problem } = engine.state;
  const { data } = workspace.state;
  const [alone, pooled] = [unpooled?.result, chosen.result];
  const isSame =
    alone?.snapshot.stocks.map(({ stock }) => stock).join() ===
    pooled?.snapshot.stocks.map(({ stock }) => stock).join();
  const outcome = useMemo(
    () =>
      alone && pooled && isSame
        ? study(toolkit, { data, settings: pooled.settings }, (made) => made.shrinkage(alone.snapshot, pooled.snapshot))
        : null,
    [toolkit, data, alone, pooled, isSame],
  );
  const busy = !problem && [chosen, unpooled!].some((fit) => stageOf(fit) === "sampling");
  return <Blocks of={{ outcome, stale: !isTrusted(chosen) || !unpooled?.current, busy, done: !busy, problem }} />;
}
