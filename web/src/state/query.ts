// Data that follows the project.
import { useEffect, useMemo, useState } from "preact/hooks";
import { isOutage, messageOf, token } from "../api/client";
import { freshness } from "./session";

export interface Query<Data> {
  data?: Data;
  error?: string;
}

/**
 * Loads again when `keys` change, and after each revision, with the old data shown meanwhile,
 * and through an outage, so that no half-filled form is lost.
 * One load runs at a time, so that a stream of edits can neither pile requests up nor starve it.
 */
export function useQuery<Data>(load: () => Promise<Data>, keys: unknown[] = []): Query<Data> {
  const key = JSON.stringify([keys, token.value]);
  const wanted = freshness.value;
  const [result, setResult] = useState<Query<Data> & { key?: string }>({});
  const turn = useMemo(() => ({ key, wanted, isRunning: false, isOver: false }), [key]);
  turn.wanted = wanted;
  useEffect(
    () => () => {
      turn.isOver = true;
    },
    [turn],
  );
  useEffect(() => {
    async function run(): Promise<void> {
      turn.isRunning = true;
      for (let loaded = -1; loaded !== turn.wanted && !turn.isOver; ) {
        loaded = turn.wanted;
        try {
          const data = await load();
          if (!turn.isOver) setResult({ key, data });
        } catch (error) {
          const isKept = (old: typeof result) => old.key === key && old.data && isOutage(error);
          if (!turn.isOver)
            setResult((old) => (isKept(old) ? old : { key, error: messageOf(error) }));
        }
      }
      turn.isRunning = false;
    }
    if (!turn.isRunning) void run();
  }, [turn, wanted]);
  return result.key === key ? result : {};
}
