// The Gantt chart, with the load of one pool under it.
import { useLayoutEffect, useMemo, useRef, useState } from "preact/hooks";
import { api, read } from "../api/client";
import { ImportButton } from "../files/ImportDialog";
import { amount, count, day, hours, money, toDay } from "../parts/format";
import { Button, Empty, Pending, Tabs } from "../parts/layout";
import { useQuery } from "../state/query";
import { address, choice, parameter, project, setParameter } from "../state/route";
import { inProject, tell, tryEdit } from "../state/session";
import { type Chart, openTask } from "./edits";
import { mount, parseDate, select, show, spanOf, type Zoom, zoomFor, zooms } from "./gantt";
import { Histogram } from "./Histogram";
import { LevelDialog } from "./LevelDialog";
import { TaskPanel } from "./TaskPanel";

async function readChart(): Promise<Chart> {
  const params = { ...inProject(), query: { format: "dhtmlx" as const } };
  return (await read(api.GET("/v1/projects/{project}/export", { params }))) as Chart;
}

/** Beside the selected task, and from when that starts. */
async function addTask(chart: Chart): Promise<void> {
  const beside = chart.tasks.find((task) => task.id === parameter("task"));
  const body = {
    name: "New task",
    parent: beside?.type === "project" ? beside.id : String(beside?.parent || "") || undefined,
    taskTime: {
      scheduleStart: toDay(
        spanOf(beside && !beside.unscheduled ? { ...chart, tasks: [beside] } : chart).start,
      ),
      scheduleDuration: "P5D",
    },
  };
  const task = await tryEdit("add a task", () =>
    api.POST("/v1/projects/{project}/tasks", { params: inProject(), body }),
  );
  if (task) openTask(task.globalId);
}

async function recalculate(): Promise<void> {
  const result = await tryEdit("recalculate", () =>
    api.POST("/v1/projects/{project}/schedule", { params: inProject() }),
  );
  if (result) tell(`Recalculated: ${count(result.moved.length, "task")} moved.`);
}

/** An import keeps a file's dates, which its tool may never have calculated. */
function brokenLinks(chart: Chart): number {
  const tasks = new Map(
    chart.tasks.filter((task) => !task.unscheduled).map((task) => [task.id, task]),
  );
  return chart.links.filter(({ source, target, type, lag }) => {
    const [before, after] = [tasks.get(source), tasks.get(target)];
    return (
      type === "0" &&
      lag >= 0 &&
      before &&
      after &&
      !after.progress &&
      parseDate(after.start_date) < parseDate(before.end_date)
    );
  }).length;
}

function Gantt(props: { chart: Chart; zoom: Zoom; selected?: string }) {
  const element = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => (element.current ? mount(element.current) : undefined), []);
  useLayoutEffect(() => show(props.chart, props.zoom), [props.chart, props.zoom]);
  useLayoutEffect(() => select(props.selected), [props.selected]);
  return <div class="gantt" ref={element} />;
}

function Totals(props: { chart: Chart }) {
  const params = { ...inProject(), query: { by: "type" as const } };
  const cost = useQuery(() => read(api.GET("/v1/projects/{project}/cost", { params }))).data;
  const isDated = props.chart.tasks.some((task) => !task.unscheduled);
  return (
    <p class="totals">
      {isDated && (
        <span>
          Finish <b>{day(new Date(Number(spanOf(props.chart).finish) - 1))}</b>
        </span>
      )}
      {cost && (
        <span>
          Work <b>{hours(cost.workHours) || "none"}</b>
        </span>
      )}
      {cost && (
        <span>
          Cost <b>{money(cost.total, cost.currency)}</b>
        </span>
      )}
      {cost && cost.unpriced.length > 0 && (
        <a class="warning" href={address(project.value, "cost")}>
          {amount(cost.unpriced.length)} unpriced
        </a>
      )}
    </p>
  );
}

function Plan(props: { chart: Chart }) {
  const { chart } = props;
  const [isLevelling, setLevelling] = useState(false);
  const [usualZoom] = useState(() => zoomFor(chart));
  const zoom = choice("zoom", ["day", "week", "month"]) ?? usualZoom;
  const early = useMemo(() => brokenLinks(chart), [chart]);
  const selected = chart.tasks.find((task) => task.id === parameter("task"))?.id;
  return (
    <div class="split">
      <section class="plan">
        <div class="toolbar">
          <Button onClick={() => addTask(chart)}>Add task</Button>
          <Button onClick={recalculate}>Recalculate</Button>
          <Button onClick={() => setLevelling(true)}>Level…</Button>
          <Tabs
            label="Zoom"
            value={zoom}
            choices={zooms}
            onChange={(to) => setParameter("zoom", to)}
          />
          <Totals chart={chart} />
        </div>
        {early > 0 && (
          <p class="banner">
            The stored dates break {count(early, "link")}. Recalculate puts each task where its
            links allow.
          </p>
        )}
        {chart.tasks.every((task) => task.unscheduled) && (
          <p class="banner">
            No task has dates yet. Select one, and give it a start and a duration.
          </p>
        )}
        <Gantt chart={chart} zoom={zoom} selected={selected} />
        <Histogram chart={chart} zoom={zoom} />
      </section>
      {selected && <TaskPanel key={selected} id={selected} chart={chart} />}
      {isLevelling && <LevelDialog onClose={() => setLevelling(false)} />}
    </div>
  );
}

export function PlanView() {
  const query = useQuery(readChart);
  const chart = query.data;
  if (!chart) return <Pending query={query} />;
  if (chart.tasks.length) return <Plan chart={chart} />;
  return (
    <Empty title="No tasks yet">
      <p>Add the first, or drop a schedule from MS Project or Primavera on this page.</p>
      <p class="actions">
        <Button primary onClick={() => addTask(chart)}>
          Add task
        </Button>
        <ImportButton />
      </p>
    </Empty>
  );
}
