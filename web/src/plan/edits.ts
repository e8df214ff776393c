// The edits that the chart and the task's panel share.
import { api, read, type Schemas } from "../api/client";
import { day, nameOf, type ResourceClass, toDay } from "../parts/format";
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

export async function redate(id: string, start?: Date, finish?: Date): Promise<void> {
  const taskTime = {
    scheduleStart: start && toDay(start),
    scheduleFinish: finish && toDay(finish),
  };
  const task = await tryEdit(finish ? "resize a task" : "move a task", () =>
    patchTask(id, { taskTime }),
  );
  const got = task?.taskTime?.scheduleStart;
  if (task && got && taskTime.scheduleStart && !got.startsWith(taskTime.scheduleStart)) {
    tell(`${nameOf(task)} starts on ${day(got)}, the first day that its links and calendar allow.`);
  }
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
