// One cycle of an ERP, typed by openapi-typescript. docs/erp.md explains it.
// usage: cycle SERVER_URL PROJECT
import createClient from "openapi-fetch";
import type { components, paths } from "./muster";

type Schemas = components["schemas"];

const [server, project = ""] = process.argv.slice(2);
const api = createClient<paths>({ baseUrl: server });
const path = { project };
const workers = Array.from({ length: 200 }, (_, i) => `W${String(i + 1).padStart(3, "0")}`);
const week = ["2027-03-01", "2027-03-02", "2027-03-03", "2027-03-04", "2027-03-05"];

function accepted<Data>({ data, error }: { data?: Data; error?: Schemas["Problem"] }): Data {
  if (data !== undefined) return data;
  throw new Error(error?.errors?.map((fault) => fault.detail).join("\n") ?? error?.detail);
}

async function sendBatch(operations: Schemas["BatchOperation"][]): Promise<void> {
  const { results } = accepted(
    await api.POST("/v1/projects/{project}/batch", { params: { path }, body: { operations } }),
  );
  for (const [i, result] of results.entries()) {
    for (const warning of result.warnings ?? []) console.error(operations[i]?.path, warning.detail);
  }
}

/** PATCH leaves alone what planners have added, and `upsert` creates who is new. */
function syncWorkers(): Promise<void> {
  return sendBatch(
    workers.map((code) => ({
      method: "PATCH",
      path: `/resources/code:${code}?upsert=true`,
      body: {
        type: "IfcLaborResource",
        name: `Worker ${code}`,
        baseCosts: [{ name: "Standard", appliedValue: 40 }],
      },
    })),
  );
}

/** W001 gets 44 an hour from Wednesday, and W200 has left by Thursday. */
async function changeStaff(): Promise<void> {
  accepted(
    await api.POST("/v1/projects/{project}/resources/{ref}/rates", {
      params: { path: { project, ref: "code:W001" } },
      body: { name: "Standard", appliedValue: 44, applicableDate: "2027-03-03" },
    }),
  );
  accepted(
    await api.PATCH("/v1/projects/{project}/resources/{ref}", {
      params: { path: { project, ref: "code:W200" } },
      body: { availability: [{ from: "2027-03-04", usage: 0 }] },
    }),
  );
}

/** Each entry has the ERP's own id, so a day can be sent again. */
async function bookDay(date: string): Promise<void> {
  const staff = accepted(
    await api.GET("/v1/projects/{project}/resources", {
      params: { path, query: { available: date, limit: 1000 } },
    }),
  );
  await sendBatch(
    staff.items.map(({ globalId, identification = "" }) => ({
      method: "PUT",
      path: `/entries/${date}-${identification}`,
      body: {
        resource: globalId,
        date,
        work: "PT8H",
        classification: workers.indexOf(identification) < 120 ? "03-CONCRETE" : "05-STEEL",
      },
    })),
  );
}

async function printCost(): Promise<void> {
  const cost = accepted(
    await api.GET("/v1/projects/{project}/cost", {
      params: { path, query: { basis: "actual", by: "classification" } },
    }),
  );
  for (const row of cost.rows) {
    console.log(`${row.key}: ${row.workHours} hours, ${row.total.toFixed(2)} ${cost.currency}`);
  }
}

accepted(await api.PUT("/v1/projects/{project}", { params: { path }, body: { currency: "EUR" } }));
await syncWorkers();
await changeStaff();
for (const date of week) await bookDay(date);
await printCost();
