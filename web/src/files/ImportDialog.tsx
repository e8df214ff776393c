// A file that is dropped or chosen: its upload, its warnings, and the questions that it may raise.
import { signal } from "@preact/signals";
import { useEffect, useRef, useState } from "preact/hooks";
import { messageOf, Refusal, type Schemas } from "../api/client";
import { type ImportOptions, upload } from "../api/files";
import { Field, Form, useDraft } from "../parts/form";
import { amount, count, money } from "../parts/format";
import { Button, Dialog, Submit, Table } from "../parts/layout";
import { address, project } from "../state/route";
import { edit, undoable } from "../state/session";

type Report = Schemas["ImportReport"];

const chosen = signal<File | undefined>(undefined);

/** A name for the path, from any text. */
export function slugOf(text: string): string {
  const plain = text.normalize("NFKD").replace(/\p{M}/gu, "").toLowerCase();
  return (
    plain
      .replace(/[^a-z0-9]+/g, "-")
      .replace(/^-|-$/g, "")
      .slice(0, 60) || "project"
  );
}

export function ImportButton() {
  const input = useRef<HTMLInputElement>(null);
  function take(): void {
    chosen.value = input.current?.files?.[0];
    if (input.current) input.current.value = "";
  }
  return (
    <>
      <Button onClick={() => input.current?.click()}>Import a file…</Button>
      <input ref={input} type="file" hidden onChange={take} />
    </>
  );
}

/** The whole window takes a drop. */
export function DropZone() {
  const [isOver, setOver] = useState(false);
  useEffect(() => {
    function follow(event: DragEvent): void {
      if (!event.dataTransfer?.types.includes("Files")) return;
      event.preventDefault();
      setOver(event.type === "dragover");
      if (event.type === "drop") chosen.value ??= event.dataTransfer.files[0];
    }
    for (const type of ["dragover", "dragleave", "drop"] as const) addEventListener(type, follow);
  }, []);
  return isOver ? <div class="drop">Drop to import</div> : null;
}

/** The API's ?encoding= is a field of this dialog. */
function withoutParameters(text: string): string {
  return text.replace(/\?(\w+)=([\w-]*)/g, (whole, name, value) => {
    const question = questions.find((each) => each.name === name);
    return question ? `“${question.label}”${value && ` as ${value}`}` : whole;
  });
}

/** What was understood of a sheet. */
function Reading(props: { of: Pick<Report, "kind" | "columns"> }) {
  const { kind, columns } = props.of;
  if (!columns) return null;
  return (
    <details>
      <summary>Read as {kind}</summary>
      <Table
        headers={["Column", "Read as", "Unit"]}
        rows={columns.map((column, position) => ({ ...column, position }))}
        row={({ header, readAs, rateName, unit, position }) => (
          <tr key={position}>
            <td>{header}</td>
            <td>{readAs ? [readAs, rateName].filter(Boolean).join(": ") : "not read"}</td>
            <td>{unit}</td>
          </tr>
        )}
      />
    </details>
  );
}

function Outcome(props: { report: Report }) {
  const { created, updated, warnings, products, cost } = props.report;
  return (
    <>
      <p>
        Imported: {amount(created)} new and {amount(updated)} updated.
      </p>
      <Reading of={props.report} />
      {products && (
        <p>
          {count(products.vanished?.length ?? 0, "product")} vanished, and{" "}
          {amount(products.added?.length ?? 0)} came. The cost changes by {money(cost?.change)}.
        </p>
      )}
      {warnings.length > 0 && (
        <div class="scrolls">
          <Table
            headers={["Warning", ">First line", ">Times"]}
            rows={warnings}
            row={(warning) => (
              <tr key={warning.code}>
                <td>{withoutParameters(warning.detail)}</td>
                <td class="number">{warning.line}</td>
                <td class="number">{amount(warning.count)}</td>
              </tr>
            )}
          />
        </div>
      )}
    </>
  );
}

function Refused(props: { error: unknown }) {
  const problem = props.error instanceof Refusal ? props.error.problem : undefined;
  const rows = problem?.errors?.filter((fault) => fault.row) ?? [];
  if (problem?.code === "already-exists")
    return <p>That project exists. Pick another name, or say what to do with it.</p>;
  return (
    <div class="fault scrolls" role="alert">
      <p>
        {problem?.line && `Line ${problem.line}: `}
        {withoutParameters(messageOf(props.error))} {problem && "Nothing was changed."}
      </p>
      {rows.length > 1 &&
        rows.map((fault) => (
          <p key={`${fault.row} ${fault.column}`}>
            Row {fault.row}
            {fault.column && `, ${fault.column}`}: {withoutParameters(fault.detail)}
          </p>
        ))}
      {problem && <Reading of={problem} />}
    </div>
  );
}

/** The API names the parameter that would settle what it can't tell. */
const questions = [
  {
    name: "mode",
    label: "The project that exists",
    options: [
      ["", "Choose…"],
      ["update", "Take the new building, and keep the plan"],
      ["replace", "Discard it, and start again from this file"],
      ["add", "Add the timesheet or schedule to what it has"],
    ],
  },
  { name: "source", label: "Project in the file" },
  {
    name: "encoding",
    label: "Encoding",
    suggestions: ["windows-1250", "windows-1251", "windows-1252", "shift_jis", "gbk"],
  },
  {
    name: "decimal",
    label: "Decimal mark",
    options: [
      ["", "Choose…"],
      ["point", "Point: 1.5"],
      ["comma", "Comma: 1,5"],
    ],
  },
  {
    name: "dateOrder",
    label: "Dates",
    options: [
      ["", "Choose…"],
      ["dmy", "Day first"],
      ["mdy", "Month first"],
    ],
  },
  {
    name: "type",
    label: "Class, for rows without one",
    suggestions: ["labour", "equipment", "material"],
  },
  {
    name: "kind",
    label: "Kind of sheet",
    options: [
      ["", "As its header says"],
      ["resources", "Resources and rates"],
      ["timesheet", "Timesheet"],
      ["tasks", "Tasks"],
      ["bill", "Bill of quantities"],
    ],
  },
  { name: "columns", label: "Columns" },
  { name: "bill", label: "Name of the bill" },
] as const;

function Import(props: { file: File }) {
  const { file } = props;
  const draft = useDraft({
    project: project.value || slugOf(file.name.replace(/\.\w+$/, "")),
    mode: "",
    source: "",
    encoding: "",
    decimal: "",
    dateOrder: "",
    type: "",
    kind: "",
    columns: "",
    bill: "",
  });
  const [progress, setProgress] = useState<number | undefined>(undefined);
  const [outcome, setOutcome] = useState<{ report?: Report; error?: unknown }>({});
  const [asksAll, setAsksAll] = useState(false);
  const close = () => {
    chosen.value = undefined;
  };
  async function send(): Promise<void> {
    const { project: target, ...options } = draft.values;
    const sent = () => upload(target, file, options as ImportOptions, setProgress);
    setProgress(0);
    try {
      const isOpen = target === project.value;
      const isNewModel = options.mode && options.mode !== "add";
      const report =
        isOpen && !isNewModel ? await edit("import a file", sent) : (await sent()).data;
      // Nothing from before a new model can be reverted.
      if (isNewModel) undoable.value = [];
      if (!isOpen) location.hash = address(target, "plan");
      setOutcome({ report });
    } catch (error) {
      setOutcome({ error });
    }
    setProgress(undefined);
  }
  const said = outcome.error instanceof Refusal ? JSON.stringify(outcome.error.problem) : "";
  const sources = said.match(/\?source=: ([^"]*)\."/)?.[1]?.split(", ");
  return (
    <Dialog title={`Import ${file.name}`} isBusy={progress !== undefined} onClose={close}>
      {outcome.report ? (
        <>
          <Outcome report={outcome.report} />
          <footer>
            <Button primary onClick={close}>
              Done
            </Button>
          </footer>
        </>
      ) : (
        <Form label="Import" onSubmit={send}>
          {outcome.error !== undefined && <Refused error={outcome.error} />}
          <div class="fields">
            <Field
              label="Into the project"
              pointer="project"
              required
              wide
              {...draft.bind("project")}
            />
            {questions
              .filter(({ name }) => asksAll || draft.values[name] || said.includes(`?${name}=`))
              .map(({ name, ...field }) => (
                <Field
                  key={name}
                  pointer={name}
                  wide
                  focused={said.includes(`?${name}=`)}
                  suggestions={name === "source" ? sources : undefined}
                  {...field}
                  {...draft.bind(name)}
                />
              ))}
          </div>
          <p class="hint">
            A new name makes a new project. Sheets and schedules merge into one that exists.{" "}
            {!asksAll && (
              <Button quiet onClick={() => setAsksAll(true)}>
                More options
              </Button>
            )}
          </p>
          {progress !== undefined && (
            <p class="hint">
              {progress < 1 ? "Sending the file…" : "Reading the file…"}
              {progress < 1 ? (
                <progress aria-label="Upload" value={progress} />
              ) : (
                <progress aria-label="Import" key="endless" />
              )}
            </p>
          )}
          <footer>
            <Button onClick={close} disabled={progress !== undefined}>
              Cancel
            </Button>
            <Submit disabled={progress !== undefined}>Import</Submit>
          </footer>
        </Form>
      )}
    </Dialog>
  );
}

export function ImportDialog() {
  return chosen.value ? <Import file={chosen.value} /> : null;
}
