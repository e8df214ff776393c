// Import, export, and the findings of validation.
import { api, read, type Schemas } from "../api/client";
import { download, downloadTemplate, type ExportFormat, type SheetKind } from "../api/files";
import { count } from "../parts/format";
import { Button, Pending, Table } from "../parts/layout";
import { useQuery } from "../state/query";
import { project } from "../state/route";
import { complain, inProject, tell } from "../state/session";
import { ImportButton } from "./ImportDialog";

const formats: Record<ExportFormat, [name: string, holds: string]> = {
  ifc: ["IFC", "The whole model; what you did not edit is as it came"],
  ifczip: ["ifcZIP", "The same, compressed"],
  ifcxml: ["ifcXML", "The whole model, as XML"],
  ifcjson: ["ifcJSON", "The whole model, as JSON"],
  mspdi: ["MS Project", "Tasks, resources and assignments, as its XML"],
  xer: ["Primavera XER", "Activities, resources and progress, for P6"],
  p6xml: ["Primavera XML", "The same, with baselines"],
  xlsx: ["Excel", "Resources and rates, to edit and import again"],
  csv: ["CSV", "The same, as plain text"],
  dhtmlx: ["DHTMLX", "Tasks and links, for that Gantt component"],
};

const sheets: [kind: SheetKind, name: string, holds: string][] = [
  ["tasks", "Task list", "Tasks, links and resources as a workbook, to edit and import again"],
  ["bill", "Bills", "Cost schedules and their items, likewise"],
];

const templates: SheetKind[] = ["resources", "timesheet", "tasks", "bill"];

async function save(format: ExportFormat, kind?: SheetKind): Promise<void> {
  const lost = await download(project.value, { format, kind });
  if (lost) tell(`This format can't hold: ${lost}.`);
}

type Finding = Schemas["Validation"]["findings"][number];
type Findings = [Finding, ...Finding[]];

/** A file from one tool tends to have one fault hundreds of times. */
function grouped(findings: Finding[]): Findings[] {
  const groups = new Map<string, Findings>();
  for (const finding of findings) {
    const group = groups.get(finding.detail);
    if (group) group.push(finding);
    else groups.set(finding.detail, [finding]);
  }
  return [...groups.values()];
}

function Group(props: { findings: Findings }) {
  const [{ severity, detail }] = props.findings;
  return (
    <tr>
      <td class={severity === "error" ? "bad" : "warning"}>{severity}</td>
      <td>
        <details>
          <summary>{detail}</summary>
          {props.findings.map(({ name, type, entity }) => (
            <div key={entity}>
              {name}{" "}
              <small>
                {type} {entity}
              </small>
            </div>
          ))}
        </details>
      </td>
      <td class="number">{props.findings.length}</td>
    </tr>
  );
}

function Validation() {
  const query = useQuery(() =>
    read(api.GET("/v1/projects/{project}/validation", { params: inProject() })),
  );
  const result = query.data;
  return (
    <section class="box wide">
      <h2>Validation</h2>
      {result ? (
        <p class={result.valid ? "good" : "bad"}>
          {count(result.errors, "error")} and {count(result.warnings, "warning")} against the IFC
          standard.
        </p>
      ) : (
        <Pending query={query} />
      )}
      {result && result.findings.length > 0 && (
        <Table
          headers={["Severity", "Finding", ">Listed"]}
          rows={grouped(result.findings)}
          row={(findings) => <Group key={findings[0].detail} findings={findings} />}
        />
      )}
    </section>
  );
}

export function FilesView() {
  return (
    <div class="boxes">
      <section class="box">
        <h2>Import</h2>
        <div class="empty target">
          <p>Drop a file anywhere on this page.</p>
          <ImportButton />
          <p class="hint">
            IFC in any encoding, MS Project XML, Primavera XER or XML, and sheets of resources,
            hours, tasks or bills as CSV or xlsx.
          </p>
          <p class="hint">
            Blank sheets:{" "}
            {templates.map((kind) => (
              <Button key={kind} quiet onClick={() => downloadTemplate(kind).catch(complain)}>
                {kind}
              </Button>
            ))}
          </p>
        </div>
      </section>
      <section class="box">
        <h2>Export</h2>
        <ul class="exports">
          {Object.entries(formats).map(([format, [name, holds]]) => (
            <li key={format}>
              <Button onClick={() => save(format as ExportFormat).catch(complain)}>{name}</Button>
              {holds}
            </li>
          ))}
          {sheets.map(([kind, name, holds]) => (
            <li key={kind}>
              <Button onClick={() => save("xlsx", kind).catch(complain)}>{name}</Button>
              {holds}
            </li>
          ))}
        </ul>
      </section>
      <Validation />
    </div>
  );
}
