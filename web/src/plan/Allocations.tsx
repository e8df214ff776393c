// The resources on one task.
import { api, read, readAll, type Schemas } from "../api/client";
import { Field, Form, patched, unlessEmpty, useDraft } from "../parts/form";
import { duration, hasWork, labelOf, money, nameOf, toDuration } from "../parts/format";
import { Button, Submit } from "../parts/layout";
import { deleteResource, patchResource } from "../resources/edits";
import { useQuery } from "../state/query";
import { setParameter } from "../state/route";
import { edit, inProject, tryEdit } from "../state/session";
import { assign, type Chart, type Pool } from "./edits";

type Resource = Schemas["Resource"];

interface Props {
  task: string;
  resource: Resource;
  /** Its pool; or itself, if it is assigned directly. */
  pool?: Pool;
  usageInForce?: number;
}

/** A resource that is its own pool is only taken off the task. */
function unassign({ task, resource, pool }: Props): Promise<unknown> {
  const id = resource.globalId ?? "";
  const tasks = resource.tasks?.filter((other) => other !== task) ?? [];
  return pool?.id === id || tasks.length
    ? tryEdit("unassign a resource", () => patchResource(id, { tasks }))
    : tryEdit("unassign a resource", () => deleteResource(id));
}

/** Of a task, or of one resource on it. A crew's includes its members'. */
function Cost(props: { task: string; resource?: string }) {
  const params = { ...inProject(), query: { task: props.task, resource: props.resource } };
  const cost = useQuery(() => read(api.GET("/v1/projects/{project}/cost", { params }))).data;
  return <span>{cost && money(cost.total, cost.currency)}</span>;
}

function Allocation(props: Props) {
  const { task, resource, pool } = props;
  const isShared = (resource.tasks?.length ?? 0) > 1;
  const name = nameOf(pool ?? resource);
  const draft = useDraft({
    usage: String(resource.taskUsage?.[task] ?? resource.usage?.scheduleUsage ?? ""),
    work: duration(resource.usage?.scheduleWork),
    quantity: String(resource.baseQuantity?.value ?? ""),
    unit: resource.baseQuantity?.unit ?? "",
  });
  async function save(): Promise<void> {
    const { changes } = draft;
    const usage = patched(changes.usage, Number);
    const body = {
      usage: unlessEmpty({
        scheduleUsage: isShared ? undefined : usage,
        scheduleWork: patched(changes.work, (text) => toDuration(text, "h")),
      }),
      taskUsage: isShared && usage !== undefined ? { [task]: usage } : undefined,
      baseQuantity: unlessEmpty({
        value: patched(changes.quantity, Number),
        unit: patched(changes.unit),
      }),
    };
    await edit("change an allocation", () => patchResource(resource.globalId ?? "", body));
    draft.clear();
  }
  return (
    <li class="card">
      <Form label={name} onSubmit={save}>
        <header>
          <Button quiet onClick={() => setParameter("pool", pool?.id)}>
            {name}
          </Button>
          <Cost task={task} resource={resource.globalId} />
          <Button quiet label={`Unassign ${name}`} onClick={() => unassign(props)}>
            ✕
          </Button>
        </header>
        <div class="fields">
          {hasWork(resource.type) ? (
            <>
              <Field
                label="Usage"
                pointer={isShared ? `/taskUsage/${task}` : "/usage/scheduleUsage"}
                type="number"
                placeholder={String(props.usageInForce ?? 1)}
                {...draft.bind("usage")}
              />
              {!isShared && (
                <Field label="Work" pointer="/usage/scheduleWork" {...draft.bind("work")} />
              )}
            </>
          ) : (
            <>
              <Field
                label={isShared ? "Quantity, on all its tasks" : "Quantity"}
                pointer="/baseQuantity/value"
                type="number"
                {...draft.bind("quantity")}
              />
              <Field
                label="Unit"
                pointer="/baseQuantity/unit"
                placeholder="m3, kg, each"
                {...draft.bind("unit")}
              />
            </>
          )}
          {draft.isChanged && (
            <div class="actions">
              <Submit>Save</Submit>
            </div>
          )}
        </div>
      </Form>
    </li>
  );
}

export function Allocations(props: { id: string; task: Schemas["Task"]; chart: Chart }) {
  const { id } = props;
  const { resources: pools, assignments } = props.chart;
  const draft = useDraft({ pool: "" });
  const resources = useQuery(() =>
    readAll((page) =>
      api.GET("/v1/projects/{project}/resources", {
        params: { ...inProject(), query: { ...page, task: id } },
      }),
    ),
  ).data;
  const poolOf = (resource: Resource) =>
    pools.find((pool) => pool.id === resource.globalId) ??
    pools.find((pool) => pool.id === resource.parent);
  async function add(): Promise<void> {
    const pool = pools.find((each) => each.id === draft.values.pool);
    if (pool) await edit("assign a resource", () => assign(pool, props.task));
    draft.clear();
  }
  return (
    <section>
      <h3>
        Resources <Cost task={id} />
      </h3>
      <ul class="cards">
        {resources?.map((resource) => (
          <Allocation
            key={resource.globalId}
            task={id}
            resource={resource}
            pool={poolOf(resource)}
            usageInForce={
              assignments.find(
                (each) => each.task_id === id && each.resource_id === poolOf(resource)?.id,
              )?.value
            }
          />
        ))}
      </ul>
      {pools.length ? (
        <Form label="New allocation" onSubmit={add}>
          <div class="fields">
            <Field
              label="Assign a pool"
              pointer="/parent"
              wide
              options={[["", "Choose…"], ...pools.map((pool) => [pool.id, labelOf(pool)] as const)]}
              {...draft.bind("pool")}
            />
            {draft.isChanged && (
              <div class="actions">
                <Submit>Assign</Submit>
              </div>
            )}
          </div>
        </Form>
      ) : (
        <p class="hint">There is none to assign yet. Add one under Resources.</p>
      )}
    </section>
  );
}
