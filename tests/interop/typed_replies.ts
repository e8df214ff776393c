// Compiled, and never run: what a program must be able to write, and what it must not.
import createClient from "openapi-fetch";
import type { components, paths } from "./muster";

type Schemas = components["schemas"];
const api = createClient<paths>();
const params = { path: { project: "demo", ref: "code:A" } };

const task = (await api.GET("/v1/projects/{project}/tasks/{ref}", { params })).data;
if (task) {
  task.globalId satisfies string;
  task.taskTime?.scheduleDuration satisfies string | undefined;
  await api.PUT("/v1/projects/{project}/tasks/{ref}", { params, body: task });
  // @ts-expect-error: there is no such field
  task.duration;
}

const resource = (await api.GET("/v1/projects/{project}/resources/{ref}", { params })).data;
if (resource) await api.PUT("/v1/projects/{project}/resources/{ref}", { params, body: resource });

const { data: file } = await api.GET("/v1/projects/{project}/export", {
  params: { ...params, query: { format: "dhtmlx" } },
});
if (typeof file === "object" && "links" in file) {
  file.tasks.map((row) => row.start_date satisfies string);
}

await api.POST("/v1/projects/{project}/level", { params, body: {} });

"a-code-of-a-later-release" satisfies Schemas["Problem"]["code"];
// @ts-expect-error: a batch's bodies are checked too
({ method: "POST", path: "/tasks", body: { nmae: "A" } }) satisfies Schemas["BatchOperation"];
// @ts-expect-error: the standard has six classes of resource
({ type: "IfcRobotResource" }) satisfies Schemas["ResourceInput"];
