// The event stream, read through fetch, since an EventSource can't send a token.
import { api } from "./client";

interface Listener {
  onRevision(revision: number): void;
  onConnection(isLive: boolean): void;
}

async function listen(project: string, listener: Listener, signal: AbortSignal): Promise<void> {
  const { response } = await api.GET("/v1/projects/{project}/events", {
    params: { path: { project } },
    parseAs: "stream",
    signal,
  });
  const reader = response.body?.pipeThrough(new TextDecoderStream()).getReader();
  listener.onConnection(true);
  let rest = "";
  for (let piece = await reader?.read(); piece && !piece.done; piece = await reader?.read()) {
    const lines = (rest + piece.value).split("\n");
    rest = lines.pop() ?? "";
    const id = lines.findLast((line) => line.startsWith("id:"));
    if (id) listener.onRevision(Number(id.slice("id:".length)));
  }
}

function pause(): Promise<void> {
  return new Promise((resolve) => setTimeout(resolve, 1500));
}

/**
 * Reports the latest revision until the returned function is called. A hidden tab lets go of its
 * stream, since a browser has only six connections to a server.
 */
export function follow(project: string, listener: Listener): () => void {
  let controller = new AbortController();
  async function restart(): Promise<void> {
    controller.abort();
    controller = new AbortController();
    const { signal } = controller;
    while (!signal.aborted && !document.hidden) {
      await listen(project, listener, signal).catch(() => undefined);
      if (!signal.aborted) listener.onConnection(false);
      await pause();
    }
  }
  void restart();
  document.addEventListener("visibilitychange", restart);
  return () => {
    document.removeEventListener("visibilitychange", restart);
    controller.abort();
  };
}
