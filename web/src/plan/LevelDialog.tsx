// Levelling: a dry run to look at, and then the same search for real.
import { useEffect, useState } from "preact/hooks";
import { api, messageOf, read, type Schemas } from "../api/client";
import { Form } from "../parts/form";
import { count, day, labelOf } from "../parts/format";
import { Button, Dialog, Submit, Table } from "../parts/layout";
import type { Query } from "../state/query";
import { edit, inProject, tell } from "../state/session";

function level(body: Schemas["LevelInput"], dryRun: boolean) {
  return api.POST("/v1/projects/{project}/level", {
    params: { ...inProject(), query: { dryRun } },
    body,
  });
}

/** Without the summaries that only grow longer. */
function delayed(result: Schemas["LevelResult"]) {
  return result.moved.filter((task) => task.start !== task.startBefore);
}

function Preview(props: { result: Schemas["LevelResult"] }) {
  const { unresolved, finish, finishBefore } = props.result;
  const moved = delayed(props.result);
  return (
    <>
      <p>
        {moved.length ? `${count(moved.length, "task")} will move. ` : "No task needs to move. "}
        {day(finish) === day(finishBefore)
          ? `The finish stays on ${day(finish)}.`
          : `The finish goes from ${day(finishBefore)} to ${day(finish)}.`}
      </p>
      <div class="scrolls">
        {unresolved.map((each) => (
          <p key={each.detail} class="warning">
            {each.detail}
          </p>
        ))}
        {moved.length > 0 && (
          <Table
            headers={["Task", "Starts now", "Will start", "Waits for"]}
            rows={moved}
            row={(task) => (
              <tr key={task.task}>
                <td>{labelOf(task)}</td>
                <td class="date">{day(task.startBefore)}</td>
                <td class="date">{day(task.start)}</td>
                <td>{task.poolName}</td>
              </tr>
            )}
          />
        )}
      </div>
    </>
  );
}

export function LevelDialog(props: { onClose(): void }) {
  const [withinFloat, setWithinFloat] = useState(false);
  const [preview, setPreview] = useState<Query<Schemas["LevelResult"]>>({});
  useEffect(() => {
    let isWanted = true;
    setPreview({});
    void read(level({ withinFloat, timeLimit: 1 }, true))
      .then(
        (data) => ({ data }),
        (error) => ({ error: messageOf(error) }),
      )
      .then((outcome) => isWanted && setPreview(outcome));
    return () => {
      isWanted = false;
    };
  }, [withinFloat]);
  async function apply(): Promise<void> {
    const iterations = Math.max(preview.data?.iterations ?? 1, 1);
    const result = await edit("level", () => level({ withinFloat, iterations }, false));
    tell(`Levelled: ${count(delayed(result).length, "task")} moved.`);
    props.onClose();
  }
  return (
    <Dialog title="Level the plan" onClose={props.onClose}>
      <Form label="Levelling" onSubmit={apply}>
        <p class="hint">
          Delays whole tasks until no pool is over capacity, and finishes as early as it can.
        </p>
        <label>
          <input
            type="checkbox"
            checked={withinFloat}
            onInput={() => setWithinFloat(!withinFloat)}
          />{" "}
          Delay neither the finish nor a deadline
        </label>
        {preview.data ? (
          <Preview result={preview.data} />
        ) : (
          <p class={preview.error && "fault"}>{preview.error ?? "Searching…"}</p>
        )}
        <footer>
          <Button onClick={props.onClose}>Cancel</Button>
          <Submit disabled={!preview.data?.moved.length}>Apply</Submit>
        </footer>
      </Form>
    </Dialog>
  );
}
