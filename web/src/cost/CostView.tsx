// What the plan costs, and how it stands against a baseline.
import { useMemo, useState } from "preact/hooks";
import { api, read, readAll, type Schemas } from "../api/client";
import { Canvas } from "../parts/Canvas";
import { Field, Form, useDraft } from "../parts/form";
import { amount, day, hours, money, nameOf, toDay } from "../parts/format";
import { Button, Dialog, Empty, Figure, Pending, Submit } from "../parts/layout";
import { useQuery } from "../state/query";
import { address, parameter, project, setParameter } from "../state/route";
import { edit, inProject } from "../state/session";
import { Breakdown, Unpriced } from "./Breakdown";
import { curveOf } from "./curve";

function BaselineDialog(props: { onClose(): void }) {
  const draft = useDraft({ name: `Plan of ${day(toDay(new Date()))}` });
  async function save(): Promise<void> {
    const baseline = await edit("save a baseline", () =>
      api.POST("/v1/projects/{project}/baselines", { params: inProject(), body: draft.values }),
    );
    setParameter("baseline", baseline.globalId);
    props.onClose();
  }
  return (
    <Dialog title="Save a baseline" onClose={props.onClose}>
      <Form label="Baseline" onSubmit={save}>
        <p class="hint">A copy of today's dates, work and cost, which no later edit changes.</p>
        <Field label="Name" pointer="/name" required {...draft.bind("name")} />
        <footer>
          <Button onClick={props.onClose}>Cancel</Button>
          <Submit>Save</Submit>
        </footer>
      </Form>
    </Dialog>
  );
}

function EarnedFigures(props: { earned: Schemas["EarnedValue"]; total: number }) {
  const { bac = 0, pv, ev, ac, cpi, spi, eac, currency } = props.earned;
  const change = props.total - bac;
  const changed = `Plan is ${money(Math.abs(change), currency)} ${change > 0 ? "above" : "below"}`;
  return (
    <>
      <Figure
        label="Baseline (BAC)"
        value={money(bac, currency)}
        note={change ? changed : "Plan is the same"}
      />
      <Figure
        label="Earned (EV)"
        value={money(ev, currency)}
        note={`${money(pv, currency)} was planned`}
      />
      <Figure
        label="Actual (AC)"
        value={money(ac, currency)}
        note={eac ? `Heading for ${money(eac, currency)}` : ""}
      />
      <Figure
        label="Cost index (CPI)"
        value={amount(cpi)}
        isBad={(cpi ?? 1) < 1}
        note={cpi === undefined ? "No actuals yet" : cpi < 1 ? "Over budget" : "Within budget"}
      />
      <Figure
        label="Schedule index (SPI)"
        value={amount(spi)}
        isBad={(spi ?? 1) < 1}
        note={spi === undefined ? "Not yet begun" : spi < 1 ? "Behind" : "On time"}
      />
    </>
  );
}

function Tracking(props: { cost: Schemas["CostReport"] }) {
  const { cost } = props;
  const [isSaving, setSaving] = useState(false);
  const listed = useQuery(() =>
    readAll((query) =>
      api.GET("/v1/projects/{project}/baselines", { params: { ...inProject(), query } }),
    ),
  ).data;
  const baselines = listed?.filter((each) => each.cost !== undefined) ?? [];
  const baseline = (
    baselines.find((each) => each.globalId === parameter("baseline")) ?? baselines.at(-1)
  )?.globalId;
  const date = parameter("date");
  const query = { baseline, date, period: "week" as const };
  const { data: earned, error } = useQuery(
    async () =>
      baseline
        ? read(
            api.GET("/v1/projects/{project}/earned-value", { params: { ...inProject(), query } }),
          )
        : undefined,
    [baseline, date],
  );
  const curve = useMemo(() => curveOf(cost, earned), [cost, earned]);
  const undated = cost.rows.reduce((sum, row) => sum + row.undated, 0);
  return (
    <>
      <div class="toolbar wide">
        <Button onClick={() => setSaving(true)}>Save a baseline…</Button>
        {baseline ? (
          <>
            <Field
              label="Compare with"
              pointer="baseline"
              value={baseline}
              options={baselines.map((each) => [each.globalId ?? "", nameOf(each)])}
              onInput={(to) => setParameter("baseline", to)}
            />
            <Field
              label="Status date"
              pointer="date"
              type="date"
              value={date ?? earned?.date}
              onInput={(to) => setParameter("date", to)}
            />
          </>
        ) : (
          <span class="hint">With a baseline, earned value shows here.</span>
        )}
        <span class="fault">{error}</span>
      </div>
      <div class="figures wide">
        <Figure
          label="Planned cost"
          value={money(cost.total, cost.currency)}
          note={`${hours(cost.workHours) || "No"} work`}
        />
        {earned && <EarnedFigures earned={earned} total={cost.total} />}
      </div>
      <section class="box">
        <h2>Cost so far, by week</h2>
        <Canvas label="Cumulative cost" configuration={curve} />
        {undated !== 0 && (
          <p class="hint">{money(undated, cost.currency)} has no dates, and is not in the curve.</p>
        )}
      </section>
      {isSaving && <BaselineDialog onClose={() => setSaving(false)} />}
    </>
  );
}

export function CostView() {
  const params = { ...inProject(), query: { by: "type", period: "week" } as const };
  const query = useQuery(() => read(api.GET("/v1/projects/{project}/cost", { params })));
  const cost = query.data;
  if (!cost) return <Pending query={query} />;
  if (!cost.rows.length && !cost.unpriced.length) {
    return (
      <Empty title="No cost yet">
        <p>
          Give <a href={address(project.value, "resources")}>resources</a> their rates, and assign
          them to tasks in <a href={address(project.value, "plan")}>the plan</a>.
        </p>
      </Empty>
    );
  }
  return (
    <div class="boxes">
      <Tracking cost={cost} />
      <Breakdown />
      {cost.unpriced.length > 0 && <Unpriced gaps={cost.unpriced} />}
    </div>
  );
}
