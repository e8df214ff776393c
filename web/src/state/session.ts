// The open project's revision, this tab's edits to it, and what to tell the user.
import { batch, effect, signal } from "@preact/signals";
import { api, messageOf, type Reply, token } from "../api/client";
import { follow } from "../api/events";
import { project } from "./route";

/** Rises whenever what was read may be out of date. */
export const freshness = signal(0);
export const isLive = signal(true);
export const notice = signal<{ text: string; isError: boolean } | undefined>(undefined);
export const undoable = signal<{ revision: number; label: string }[]>([]);

let revision = 0;

export function refresh(): void {
  freshness.value = freshness.peek() + 1;
}

export function tell(text: string): void {
  notice.value = { text, isError: false };
}

export function complain(error: unknown): void {
  notice.value = { text: messageOf(error), isError: true };
}

effect(() => {
  const name = project.value;
  void token.value;
  revision = 0;
  batch(() => {
    undoable.value = [];
    isLive.value = true;
  });
  if (!name) return;
  return follow(name, {
    onRevision(latest) {
      if (latest === revision) return;
      revision = latest;
      refresh();
    },
    onConnection(isOpen) {
      if (isLive.peek() && !isOpen) refresh();
      isLive.value = isOpen;
    },
  });
});

/** The path parameters of the open project, or of one of its objects. */
export function inProject(): { path: { project: string } } {
  return { path: { project: project.peek() } };
}

export function atObject(ref: string): { path: { project: string; ref: string } } {
  return { path: { project: project.peek(), ref } };
}

/** Sends a write, and notes its revision for `undo`. A refusal is thrown. */
export async function edit<Data>(label: string, send: () => Reply<Data>): Promise<Data> {
  const before = revision;
  const name = project.peek();
  const { data, response } = await send();
  const made = Number(response.headers.get("Muster-Revision"));
  if (name === project.peek()) {
    if (made > before && label) undoable.value = [...undoable.value, { revision: made, label }];
    revision = Math.max(revision, made);
    refresh();
  }
  return data as Data;
}

/** The same, where a refusal has no form to be shown in. */
export async function tryEdit<Data>(
  label: string,
  send: () => Reply<Data>,
): Promise<Data | undefined> {
  try {
    return await edit(label, send);
  } catch (error) {
    complain(error);
    refresh();
    return undefined;
  }
}

export async function undo(): Promise<void> {
  const last = undoable.value.at(-1);
  if (!last) return;
  undoable.value = undoable.value.slice(0, -1);
  const path = { ...inProject().path, revision: last.revision };
  const send = () =>
    api.POST("/v1/projects/{project}/changes/{revision}/revert", { params: { path } });
  if (await tryEdit("", send)) tell(`Undid: ${last.label}`);
}
