// A whole front end: it draws a plan, moves a task that is dragged, and follows what others do.
// docs/front-end.md explains it. Open index.html?project=URL, with the URL of a project.
const project = new URL(new URLSearchParams(location.search).get("project"));
const DAY_PIXELS = 24;
const DAY_MS = 86_400_000;

let tasks = new Map(); // by GlobalId, in the order of the rows
let days = []; // from the first start to a month after the last finish
const ownRequests = new Set();

async function call(url, options) {
  const reply = await fetch(url, options);
  const body = await reply.json();
  if (!reply.ok) throw new Error(body.detail);
  return body;
}

function say(text) {
  document.querySelector("#status").textContent = text;
}

const dayNumber = (time) => Date.parse(time.slice(0, 10)) / DAY_MS;
const dateOf = (number) => new Date(number * DAY_MS).toISOString().slice(0, 10);
const columnOf = (time) => dayNumber(time) - dayNumber(days[0].date);

async function readTasks() {
  const read = new Map();
  let next = `${project}/tasks?sort=outline&include=etag&limit=1000`;
  while (next) {
    const page = await call(new URL(next, project));
    for (const task of page.items) read.set(task.globalId, task);
    next = page.next;
  }
  return read;
}

async function readDays(dated) {
  if (dated.length === 0) return [];
  const from = dateOf(Math.min(...dated.map((task) => dayNumber(task.start))));
  const to = dateOf(Math.max(...dated.map((task) => dayNumber(task.finish))) + 31);
  return (await call(`${project}/calendars/default/days?from=${from}&to=${to}`)).items;
}

async function load() {
  const read = await readTasks();
  days = await readDays([...read.values()].filter((task) => task.start));
  tasks = read;
  draw();
}

function element(className, variables = {}) {
  const made = document.createElement("div");
  made.className = className;
  for (const [name, value] of Object.entries(variables)) made.style.setProperty(`--${name}`, value);
  return made;
}

function rowOf(task) {
  const row = element("row");
  row.append(task.name ?? task.identification ?? "");
  if (!task.start) return row;
  const from = columnOf(task.start);
  const bar = element("bar", { from, days: columnOf(task.finish) - from + 1 });
  bar.title = `${task.start.slice(0, 10)} to ${task.finish.slice(0, 10)}`;
  bar.onpointerdown = (down) => {
    bar.setPointerCapture(down.pointerId);
    const columnAt = (event) => from + Math.round((event.clientX - down.clientX) / DAY_PIXELS);
    bar.onpointermove = (event) => bar.style.setProperty("--from", columnAt(event));
    bar.onpointerup = (event) => move(task, columnAt(event)).catch(showRefusal);
  };
  row.append(bar);
  return row;
}

function draw() {
  const closed = days.filter((day) => day.workHours === 0);
  const shades = closed.map((day) => element("day", { from: columnOf(day.date) }));
  document.querySelector("#chart").replaceChildren(...shades, ...[...tasks.values()].map(rowOf));
}

/** One request moves the task, and brings back everything that has moved with it. */
async function move(task, column) {
  const day = days.slice(Math.max(column, 0)).find(({ workHours }) => workHours > 0);
  if (!day || column === columnOf(task.start)) return draw();
  const requestId = `drag-${Math.random().toString(36).slice(2)}`;
  ownRequests.add(requestId);
  const { affected } = await call(`${project}/tasks/${task.globalId}?include=affected`, {
    method: "PATCH",
    headers: { "If-Match": task.etag, "X-Request-Id": requestId },
    body: JSON.stringify({ taskTime: { scheduleStart: day.periods[0].start } }),
  });
  if (affected.isIncomplete) await load();
  for (const changed of affected.tasks) tasks.set(changed.globalId, changed);
  draw();
  say(`The plan ends on ${affected.finish.slice(0, 10)}, and costs ${affected.cost}.`);
}

function showRefusal(error) {
  say(error.message);
  draw();
}

// One load at a time, so that an older one can't overtake a newer.
let loading = Promise.resolve();
function reload() {
  loading = loading.then(load).catch(showRefusal);
}

// The stream is opened before the plan is read, so that nothing falls between the two.
const events = new EventSource(`${project}/events`);
events.addEventListener("open", reload, { once: true });
events.onmessage = ({ data }) => {
  if (!ownRequests.delete(JSON.parse(data).requestId)) reload();
};
