// One task: its dates, its links and its resources. All that a drag does can be typed here.
import { useEffect } from "preact/hooks";
import { api, type Schemas } from "../api/client";
import { Field, Form, patched, unlessEmpty, useDraft } from "../parts/form";
import { amount, day, duration, labelOf, nameOf, toDuration } from "../parts/format";
import { Button, Panel, Pending, Submit } from "../parts/layout";
import { useQuery } from "../state/query";
import { setParameter } from "../state/route";
import { atObject, edit, tell, tryEdit } from "../state/session";
import { Allocations } from "./Allocations";
import {
  type Chart,
  explainStart,
  linkTypes,
  patchTask,
  readTask,
  relink,
  typingIn,
  unlink,
} from "./edits";
import { focusRow } from "./gantt";

type Task = Schemas["Task"];

async function remove(id: string, task: Task): Promise<void> {
  const params = { ...atObject(id), query: { cascade: true } };
  await tryEdit("delete a task", async () => {
    const reply = await api.DELETE("/v1/projects/{project}/tasks/{ref}", { params });
    const below = task.children?.length ? ", with all below it" : "";
    tell(`Deleted ${nameOf(task)}${below}. Undo brings it back.`);
    return reply;
  });
}

function Details(props: { id: string; task: Task }) {
  const { id, task } = props;
  const date = (time: string | undefined) => time?.slice(0, "2027-03-01".length) ?? "";
  const draft = useDraft({
    name: task.name ?? "",
    code: task.identification ?? "",
    start: date(task.taskTime?.scheduleStart),
    finish: date(task.taskTime?.scheduleFinish),
    length: duration(task.taskTime?.scheduleDuration),
    deadline: date(task.deadline),
  });
  async function save(): Promise<void> {
    const { changes } = draft;
    const taskTime = unlessEmpty({
      scheduleStart: patched(changes.start),
      scheduleFinish: patched(changes.finish),
      scheduleDuration: patched(changes.length, (text) => toDuration(text, "d")),
    });
    const body = {
      name: patched(changes.name),
      identification: patched(changes.code),
      deadline: patched(changes.deadline),
      taskTime,
    };
    explainStart(await edit("edit a task", () => patchTask(id, body)), changes.start);
    draft.clear();
  }
  const isSummary = Boolean(task.children?.length);
  const isFocused = typingIn.value === id;
  useEffect(() => {
    if (isFocused) typingIn.value = undefined;
  }, [isFocused]);
  return (
    <Form label="Task" onSubmit={save}>
      <div class="fields">
        <Field label="Name" pointer="/name" wide focused={isFocused} {...draft.bind("name")} />
        <Field label="Code" pointer="/identification" {...draft.bind("code")} />
        <Field
          label="Duration"
          pointer="/taskTime/scheduleDuration"
          placeholder="5d or 4h"
          disabled={isSummary}
          {...draft.bind("length")}
        />
        <Field
          label="Start"
          pointer="/taskTime/scheduleStart"
          type="date"
          {...draft.bind("start")}
        />
        <Field
          label="Finish"
          pointer="/taskTime/scheduleFinish"
          type="date"
          disabled={isSummary}
          {...draft.bind("finish")}
        />
        <Field label="Deadline" pointer="/deadline" type="date" {...draft.bind("deadline")} />
        <div class="actions">
          <Submit disabled={!draft.isChanged}>Save</Submit>
          <Button onClick={() => remove(id, task)}>Delete</Button>
        </div>
      </div>
      {isSummary && <p class="hint">A summary spans the tasks below it.</p>}
      {task.taskTime?.actualStart && (
        <p class="hint">
          Began on {day(task.taskTime.actualStart)}, so links and levelling no longer move it.
        </p>
      )}
      {task.notBefore && (
        <p class="hint">
          Held until {day(task.notBefore)}.
          <Button
            quiet
            onClick={() => tryEdit("release a task", () => patchTask(id, { notBefore: null }))}
          >
            Release
          </Button>
        </p>
      )}
      {task.levelingDelay && (
        <p class="hint">Delayed by {duration(task.levelingDelay)} in levelling.</p>
      )}
    </Form>
  );
}

function Predecessors(props: { id: string; task: Task; chart: Chart }) {
  const { id, task, chart } = props;
  const draft = useDraft({ task: "", type: "FINISH_START", lag: "" });
  const links = task.predecessors ?? [];
  const others = chart.tasks.filter((other) => other.id !== id);
  const typed = draft.values.task.toLowerCase();
  const matches = others.filter((other) => labelOf(other).toLowerCase().includes(typed));
  const chosen =
    matches.find((other) =>
      [labelOf(other), other.identification].some((name) => name?.toLowerCase() === typed),
    ) ?? (matches.length === 1 ? matches[0] : undefined);
  async function add(): Promise<void> {
    const { type, lag } = draft.values;
    const timeLag = lag
      ? (lag.match(/^-/)?.[0] ?? "") + toDuration(lag.replace(/^[-+]/, ""), "d")
      : undefined;
    await edit("link tasks", () =>
      relink(id, (old) => [...old, { task: chosen?.id, sequenceType: type, timeLag }]),
    );
    draft.clear();
  }
  return (
    <section>
      <h3>Comes after</h3>
      <ul class="rows">
        {links.map((link) => {
          const name = labelOf(others.find((other) => other.id === link.task) ?? {});
          const lag =
            typeof link.timeLag === "number"
              ? `${amount(link.timeLag * 100)}%`
              : link.timeLag?.replace(/P.*/, duration);
          return (
            <li key={link.task}>
              <span>
                {name}{" "}
                <small>
                  {linkTypes.find(([type]) => type === link.sequenceType)?.[1]}
                  {lag && `, lag ${lag}`}
                </small>
              </span>
              <Button
                quiet
                label={`Remove the link from ${name}`}
                onClick={() => unlink(id, link.task ?? "")}
              >
                ✕
              </Button>
            </li>
          );
        })}
      </ul>
      <Form label="New link" onSubmit={add}>
        <div class="fields">
          <Field
            label="Add a predecessor"
            pointer="task"
            placeholder="Its code or name"
            wide
            suggestions={matches.slice(0, 50).map(labelOf)}
            {...draft.bind("task")}
          />
          {typed && (
            <>
              <Field label="Link" pointer="type" options={linkTypes} {...draft.bind("type")} />
              <Field
                label="Lag"
                pointer={`/predecessors/${links.length}/timeLag`}
                placeholder="2d or -4h"
                {...draft.bind("lag")}
              />
              <div class="actions">
                <Submit disabled={!chosen}>Link</Submit>
              </div>
            </>
          )}
        </div>
      </Form>
    </section>
  );
}

export function TaskPanel(props: { id: string; chart: Chart }) {
  const query = useQuery(() => readTask(props.id));
  const task = query.data;
  function close(): void {
    setParameter("task", undefined);
    focusRow(props.id);
  }
  return (
    <Panel title={task ? nameOf(task) : "Task"} onClose={close}>
      {task ? (
        <>
          <Details id={props.id} task={task} />
          <Allocations {...props} task={task} />
          <Predecessors {...props} task={task} />
        </>
      ) : (
        <Pending query={query} />
      )}
    </Panel>
  );
}
