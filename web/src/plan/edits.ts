// The edits that the chart and the task's panel share.
import { signal } from "@preact/signals";
import { api, read, type Schemas } from "../api/client";
import { day, nameOf, type ResourceClass, toDate, toDay } from "../parts/format";
import { setParameter } from "../state/route";
import { atObject, inProject, tell, tryEdit } from "../state/session";

export type Chart = Schemas["Chart"];
export type ChartTask = Chart["tasks"][number];
export type Pool = Chart["resources"][number];
type Link = Schemas["Link"];

/** In the order of the chart's numbers for them. */
export const linkTypes = [
  ["FINISH_START", "Finish to start"],
  ["START_START", "Start to start"],
  ["FINISH_FINISH", "Finish to finish"],
  ["START_FINISH", "Start to finish"],
] as const;

const taskPath = "/v1/projects/{project}/tasks/{ref}";

export function patchTask(id: string, body: Schemas["TaskInput"], etag?: string) {
  return api.PATCH(taskPath, { params: { ...atObject(id), header: { "If-Match": etag } }, body });
}

export function readTask(id: string) {
  return read(api.GET(taskPath, { params: atObject(id) }));
}

/** The task whose panel is to take the focus. A click leaves that on the chart. */
export const typingIn = signal<string | undefined>(undefined);

export function openTask(id: string | undefined): void {
  setParameter("task", id);
  typingIn.value = id;
}

/** Says why, if the task does not start on the day that was asked for. */
export function explainStart(task: Schemas["Task"] | undefined, asked?: string | null): void {
  const got = task?.taskTime?.scheduleStart;
  if (!task || !got || !asked || got.startsWith(asked)) return;
  const why =
    got > asked
      ? "the first day that its links and calendar allow"
      : "since work on it, or below it, has begun";
  tell(`${nameOf(task)} starts on ${day(got)}, ${why}.`);
}

export async function redate(id: string, start?: Date, finish?: Date): Promise<void> {
  const taskTime = {
    scheduleStart: start && toDay(start),
    scheduleFinish: finish && toDay(finish),
  };
  const label = finish ? "resize a task" : "move a task";
  explainStart(await tryEdit(label, () => patchTask(id, { taskTime })), taskTime.scheduleStart);
}

/** From where the server has it, since the chart may not show the last key's move yet. */
export async function nudge(id: string, days: number): Promise<void> {
  let scheduleStart: string | undefined;
  const task = await tryEdit("move a task", async () => {
    const start = toDate((await readTask(id)).taskTime?.scheduleStart ?? "");
    // From a Monday, a day back is the Friday before.
    start.setDate(start.getDate() + (days < 0 && start.getDay() === 1 ? -3 : days));
    scheduleStart = toDay(start);
    return patchTask(id, { taskTime: { scheduleStart } });
  });
  explainStart(task, scheduleStart);
}

/** The list is replaced whole, so the request holds only while nobody else has changed it. */
export async function relink(id: string, change: (links: Link[]) => Link[]) {
  const { data, response } = await api.GET(taskPath, { params: atObject(id) });
  const predecessors = change(data?.predecessors ?? []);
  return patchTask(id, { predecessors }, response.headers.get("ETag") ?? undefined);
}

export function unlink(id: string, predecessor: string): Promise<unknown> {
  return tryEdit("remove a link", () =>
    relink(id, (links) => links.filter((link) => link.task !== predecessor)),
  );
}

/** An allocation is a child of its pool, named as other IFC tools name it. */
export function assign(pool: Pool, task: Schemas["Task"]) {
  return api.POST("/v1/projects/{project}/resources", {
    params: inProject(),
    body: {
      type: pool.class as ResourceClass,
      name: `${nameOf(pool)}/${nameOf(task)}`.slice(0, 250),
      parent: pool.id,
      tasks: [task.globalId ?? ""],
    },
  });
}
