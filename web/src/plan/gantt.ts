// DHTMLX Gantt, set up to draw the plan and to hand every edit to the API.
import { signal } from "@preact/signals";
import { escapeHTML, type GanttStatic, gantt, type Scale, type Task } from "dhtmlx-gantt";
import { codeOf, day, duration, labelOf, nameOf } from "../parts/format";
import { setParameter } from "../state/route";
import { refresh, tryEdit } from "../state/session";
import { type Chart, linkTypes, nudge, openTask, redate, relink, unlink } from "./edits";

export const zooms = { day: "Days", week: "Weeks", month: "Months" };
export type Zoom = keyof typeof zooms;

/** Where the time axis is, in pixels: its place in the chart, and the part that is in view. */
export const axis = signal({ left: 0, width: 0, scroll: 0, drawn: 0 });

/** How the bars of the tasks that use the chosen pool are marked. */
export type Marks = Map<string, "uses" | "overloads">;
let marks: Marks = new Map();
/** What the chart was last given, unless a drag has changed its copy since. */
let shown = "";

const timeFormat = "%d-%m-%Y %H:%i";
const dayLength = 86_400_000;
const scales: Record<Zoom, [Scale, Scale]> = {
  day: [
    { unit: "month", format: "%M %Y" },
    { unit: "day", format: "%j", css: weekendClass },
  ],
  week: [
    { unit: "month", format: "%M %Y" },
    { unit: "week", format: "%j %M" },
  ],
  month: [
    { unit: "year", format: "%Y" },
    { unit: "month", format: "%M" },
  ],
};

function weekendClass(date: Date): string {
  return gantt.config.scales[1]?.unit === "day" && date.getDay() % 6 === 0 ? "weekend" : "";
}

/** The chart takes what its templates return as HTML. */
function text(value: string | undefined): string {
  return escapeHTML(value ?? "");
}

/** A finish at midnight belongs to the day before. */
function lastDay(task: Task): Date {
  return new Date(Math.max(Number(task.start_date), Number(task.end_date) - 1));
}

function dates(task: Task): string {
  return task.undated ? "No dates" : `${day(task.start_date)} – ${day(lastDay(task))}`;
}

/** Short enough for its column. */
function length(task: Task): string {
  return duration(task.schedule_duration).replace(/^(\d\d+h) .*/, "$1+");
}

function configure(config: GanttStatic["config"]): void {
  Object.assign(config, {
    csp: true,
    show_errors: false,
    row_height: 28,
    bar_height: 16,
    scale_height: 46,
    scroll_size: 12,
    link_line_width: 1,
    link_arrow_size: 9,
    drag_progress: false,
    details_on_dblclick: false,
    round_dnd_dates: false,
    initial_scroll: false,
    keyboard_navigation_cells: false,
    tooltip_timeout: 500,
    grid_width: 470,
  });
  config.columns = [
    {
      name: "text",
      label: "Task",
      tree: true,
      width: "*",
      template: (task) => `<span class="code">${text(codeOf(task))}</span> ${text(nameOf(task))}`,
    },
    {
      name: "start",
      label: "Start",
      width: 112,
      template: (task) =>
        task.undated ? '<span class="code">No dates</span>' : day(task.start_date),
    },
    {
      name: "length",
      label: "Duration",
      width: 72,
      align: "right",
      template: (task) => (task.type === "milestone" ? "" : text(length(task))),
    },
  ];
}

function setTemplates(templates: GanttStatic["templates"]): void {
  const name = (id: string | number) => text(nameOf(gantt.getTask(id)));
  templates.task_text = () => "";
  templates.timeline_cell_class = (_task, date) => weekendClass(date);
  templates.task_class = (_start, _end, task) =>
    task.undated ? "undated" : (marks.get(String(task.id)) ?? "");
  templates.link_class = ({ source, target }) =>
    [source, target].some((id) => gantt.isTaskExists(id) && gantt.getTask(id).undated)
      ? "undated"
      : "";
  templates.grid_row_class = (_start, _end, task) => (task.type === "project" ? "summary" : "");
  templates.tooltip_text = (_start, _end, task) =>
    `<b>${text(labelOf(task))}</b><br>${dates(task)}`;
  templates.link_description = (link) => `${name(link.source)} → ${name(link.target)}`;
  templates.drag_link = (from, _fromStart, to) => `${name(from)} → ${to ? name(to) : "…"}`;
  templates.grid_folder = templates.grid_file = () => "";
}

/** A drag counts in whole days; the API then finds the working time. */
function shifted(date: Date, from: Date | undefined, to: Date | undefined): Date | undefined {
  const days = Math.round((Number(to) - Number(from)) / dayLength);
  return days ? gantt.date.add(date, days, "day") : undefined;
}

function listen(): void {
  gantt.attachEvent("onBeforeTaskChanged", (id, mode, before) => {
    const after = gantt.getTask(id);
    const start = shifted(before.start_date as Date, before.start_date, after.start_date);
    const finish = shifted(lastDay(before), before.end_date, after.end_date);
    if (mode === "move" ? !start : !start && !finish) return false;
    shown = "";
    void redate(String(id), start, mode === "move" ? undefined : (finish ?? lastDay(before)));
    return true;
  });
  gantt.attachEvent("onBeforeLinkAdd", (_id, link) => {
    const added = { task: String(link.source), sequenceType: linkTypes[Number(link.type)]?.[0] };
    void tryEdit("link tasks", () => relink(String(link.target), (links) => [...links, added]));
    return false;
  });
  gantt.attachEvent("onLinkDblClick", (id) => {
    const { source, target } = gantt.getLink(id);
    void unlink(String(target), String(source));
    return false;
  });
  gantt.attachEvent("onTaskClick", (id, event) => {
    if (!(event?.target as Element | undefined)?.closest(".gantt_tree_icon"))
      setParameter("task", String(id));
    return true;
  });
  gantt.attachEvent("onGanttScroll", () => {
    if (gantt.getScrollState().x !== axis.peek().scroll) measure();
  });
  gantt.attachEvent("onGanttRender", measure);
}

function focusedId(): string | undefined {
  return document.activeElement?.closest<HTMLElement>(".gantt [data-task-id]")?.dataset.taskId;
}

/** The chart's own use of these keys would edit its copy of the plan, and not the plan. */
function onKey(event: KeyboardEvent): void {
  const id = focusedId();
  const isMove = event.shiftKey && event.key.startsWith("Arrow");
  if (!isMove && event.key !== "Enter" && event.key !== "Delete") return;
  event.stopPropagation();
  event.preventDefault();
  if (!id) return;
  const { undated, type } = gantt.getTask(id);
  const days = { ArrowLeft: -1, ArrowRight: 1 }[event.key];
  if (days && !undated && type !== "project") void nudge(id, days);
  if (event.key === "Enter") openTask(id);
}

export function focusRow(id: string): void {
  gantt.$grid_data
    .querySelector<HTMLElement>(`[data-task-id="${id}"]`)
    ?.focus({ preventScroll: true });
}

/** Drawing replaces the rows, and the one with the focus among them. */
function keepingFocus(draw: () => void): void {
  const id = focusedId();
  draw();
  if (id && focusedId() !== id) focusRow(id);
}

function measure(): void {
  const area = gantt.$task?.getBoundingClientRect();
  const whole = gantt.$root?.getBoundingClientRect();
  if (!area || !whole) return;
  const drawn = axis.peek().drawn + 1;
  axis.value = {
    left: area.left - whole.left,
    width: area.width,
    scroll: gantt.getScrollState().x ?? 0,
    drawn,
  };
}

gantt.plugins({ tooltip: true, keyboard_navigation: true });
configure(gantt.config);
setTemplates(gantt.templates);
listen();

export function mount(element: HTMLElement): () => void {
  shown = "";
  gantt.clearAll();
  gantt.init(element);
  element.addEventListener("keydown", onKey, { capture: true });
  const observer = new ResizeObserver(() => gantt.render());
  observer.observe(element);
  return () => {
    observer.disconnect();
    gantt.ext.tooltips.tooltip.hide();
  };
}

/** The pixels that a period takes up on the axis. */
export function cellOf(start: Date, zoom: Zoom): { from: number; to: number } {
  return { from: gantt.posFromDate(start), to: gantt.posFromDate(gantt.date.add(start, 1, zoom)) };
}

export function parseDate(time: string): Date {
  return gantt.date.parseDate(time, timeFormat);
}

export function spanOf(chart: Chart): { start: Date; finish: Date } {
  const dated = chart.tasks.filter((task) => !task.unscheduled);
  const starts = dated.map((task) => Number(parseDate(task.start_date)));
  const start = starts.reduce((a, b) => Math.min(a, b), starts[0] ?? Date.now());
  const finish = dated.reduce(
    (last, task) => Math.max(last, Number(parseDate(task.end_date))),
    start,
  );
  return { start: new Date(start), finish: new Date(finish) };
}

/** The days that the axis shows. */
export function rangeOf(chart: Chart, zoom: Zoom): { from: Date; to: Date } {
  const { start, finish } = spanOf(chart);
  return {
    from: gantt.date.add(start, -1, zoom),
    to: gantt.date.add(finish, zoom === "day" ? 7 : 2, zoom),
  };
}

/** The finest zoom at which the plan is not many screens wide. */
export function zoomFor(chart: Chart): Zoom {
  const { start, finish } = spanOf(chart);
  const days = (Number(finish) - Number(start)) / dayLength;
  return days < 60 ? "day" : days < 200 ? "week" : "month";
}

/** Keeps the place and the closed summaries. */
function load(chart: Chart, zoom: Zoom): void {
  const { x, y } = gantt.getScrollState();
  const leftmost = gantt.getTaskCount() && x ? gantt.dateFromPos(x) : undefined;
  const selected = gantt.getSelectedId();
  const closed = new Set(
    gantt
      .getTaskBy((task) => task.$open === false && task.type === "project")
      .map((task) => task.id),
  );
  const { from, to } = rangeOf(chart, zoom);
  const standIn = gantt.date.date_to_str(timeFormat)(spanOf(chart).start);
  gantt.config.scales = scales[zoom];
  gantt.config.min_column_width = zoom === "day" ? 21 : 50;
  gantt.config.start_date = from;
  gantt.config.end_date = to;
  gantt.clearAll();
  gantt.parse({
    tasks: chart.tasks.map(({ unscheduled, constraint_date: _, deadline: __, ...task }) => ({
      ...task,
      ...(unscheduled && { undated: true, type: "task", start_date: standIn, end_date: standIn }),
      open: !closed.has(task.id),
    })),
    links: chart.links.map((link) => ({ ...link })),
  });
  if (selected && gantt.isTaskExists(selected)) gantt.selectTask(selected);
  gantt.scrollTo(leftmost ? gantt.posFromDate(leftmost) : 0, y);
}

/** Draws only what differs from the chart's copy. A drag under way is left to end first. */
export function show(chart: Chart, zoom: Zoom): void {
  const wanted = JSON.stringify([chart.tasks, chart.links, zoom]);
  if (gantt.getState().drag_id || gantt.getState().link_source_id) {
    setTimeout(refresh, 500);
  } else if (wanted !== shown) {
    shown = wanted;
    keepingFocus(() => load(chart, zoom));
  }
}

export function select(id: string | undefined): void {
  if (!id || !gantt.isTaskExists(id)) {
    gantt.unselectTask();
  } else if (String(gantt.getSelectedId()) !== id) {
    gantt.selectTask(id);
    gantt.showTask(id);
  }
}

export function mark(newMarks: Marks): void {
  if (newMarks.size === marks.size && [...marks].every(([id, kind]) => newMarks.get(id) === kind))
    return;
  marks = newMarks;
  if (!gantt.getState().drag_id) keepingFocus(() => gantt.refreshData());
}

export function scrollTo(date: Date): void {
  gantt.scrollTo(Math.max(gantt.posFromDate(date) - 120, 0), null);
}
