import { stocksInUse } from "../state/models";
import type { Stock } from "../state/types";
import { useSession } from "./session";
import { useStore } from "./useStore";

/** The stock that a view of all stocks has opened, or the only one. */
export function useOpened(): Stock | undefined {
  const { workspace, route } = useSession();
  const [{ data, settings }, { stock }] = [useStore(workspace), useStore(route)];
  const stocks = stocksInUse(data, settings);
  return stocks.length === 1 ? stocks[0] : stocks.find(({ name }) => name === stock);
}
