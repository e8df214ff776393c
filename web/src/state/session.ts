// The open project's revision, this tab's edits to it, and what to tell the user.
import { batch, effect, signal } from "@preact/signals";
import { api, isOutage, messageOf, type Reply, read, token } from "../api/client";
import { follow } from "../api/events";
import { project } from "./route";

/** Rises whenever what was read may be out of date. */
export const freshness = signal(0);
export const isLive = signal(true);
export const notice = signal<{ text: string; isError: boolean } | undefined>(undefined);
export const undoable = signal<{ revision: number; label: string }[]>([]);

/** The latest that the stream has named, and the latest that has been asked for. */
let streamed = 0;
let revision = 0;
/** The last of this tab's writes. They go one at a time, since each builds on the one before. */
let queue: Promise<unknown> = Promise.resolve();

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
  streamed = revision = 0;
  batch(() => {
    undoable.value = [];
    isLive.value = true;
    notice.value = undefined;
  });
  if (!name) return;
  return follow(name, {
    onRevision(latest) {
      const isMadeAnew = latest < streamed;
      if (isMadeAnew) undoable.value = [];
      streamed = latest;
      if (latest <= revision && !isMadeAnew) return;
      revision = latest;
      refresh();
    },
    onConnection(isOpen) {
      if (isLive.peek() !== isOpen) refresh();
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

/** A write that changes nothing names the latest revision, which may be somebody else's. */
async function write<Data>(name: string, label: string, send: () => Reply<Data>): Promise<Data> {
  if (name !== project.peek()) {
    throw new Error(`An edit to ${name} was not sent, since another project was opened.`);
  }
  // The first revision creates the project, and can't be reverted.
  const known = Math.max(revision, 1);
  const reply = send();
  const { headers } = (await reply).response;
  const made = Number(headers.get("Muster-Revision"));
  const isOwn = !headers.has("Muster-Unchanged") && made > known;
  if (name === project.peek()) {
    if (isOwn && label) undoable.value = [...undoable.value, { revision: made, label }];
    const wasStreamed = isOwn && made <= revision;
    revision = Math.max(revision, made);
    if (!wasStreamed) refresh();
  }
  return read(reply);
}

/** Sends a write, and notes its revision for `undo` if it has a label. A refusal is thrown. */
export function edit<Data>(label: string, send: () => Reply<Data>): Promise<Data> {
  const name = project.peek();
  const written = queue.then(() => write(name, label, send));
  queue = written.catch(() => undefined);
  return written;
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

/** An edit that can't be reverted is forgotten, so that it does not bar the earlier ones. */
async function revertLast(): Promise<void> {
  const last = undoable.value.at(-1);
  if (!last) return;
  const path = { ...inProject().path, revision: last.revision };
  try {
    await api.POST("/v1/projects/{project}/changes/{revision}/revert", { params: { path } });
    tell(`Undid: ${last.label}`);
    refresh();
  } catch (error) {
    complain(error);
    if (isOutage(error)) return;
  }
  undoable.value = undoable.value.filter((each) => each !== last);
}

export function undo(): void {
  queue = queue.then(revertLast);
}
