// The cost by a grouping of the user's choice, and what is missing from it.
import { api, read, type Schemas } from "../api/client";
import { classNames, count, hours, labelOf, money, type ResourceClass } from "../parts/format";
import { Pending, Table, Tabs } from "../parts/layout";
import { useQuery } from "../state/query";
import { address, choice, project, setParameter } from "../state/route";
import { inProject } from "../state/session";

const groupings = {
  type: "Class",
  task: "Task",
  resource: "Resource",
  rate: "Rate",
  classification: "Classification",
};

export function Breakdown() {
  const by = choice("by", Object.keys(groupings) as (keyof typeof groupings)[]) ?? "type";
  const query = useQuery(
    () =>
      read(api.GET("/v1/projects/{project}/cost", { params: { ...inProject(), query: { by } } })),
    [by],
  );
  const cost = query.data;
  const rows = cost?.rows.toSorted((a, b) => b.total - a.total) ?? [];
  return (
    <section class="box">
      <header>
        <h2>Breakdown</h2>
        <Tabs
          label="Group by"
          value={by}
          choices={groupings}
          onChange={(to) => setParameter("by", to)}
        />
      </header>
      {cost ? (
        <div class="scrolls">
          <Table
            headers={[groupings[by], ">Work", ">Cost", ""]}
            rows={rows}
            row={(row) => (
              <tr key={row.key}>
                <td>{by === "type" ? classNames[row.key as ResourceClass] : labelOf(row)}</td>
                <td class="number">{hours(row.workHours)}</td>
                <td class="number">{money(row.total, cost.currency)}</td>
                <td class="share">
                  <div
                    style={{ width: `${Math.max((100 * row.total) / (rows[0]?.total || 1), 0)}%` }}
                  />
                </td>
              </tr>
            )}
          />
        </div>
      ) : (
        <Pending query={query} />
      )}
    </section>
  );
}

/** One line for each resource and cause, however many tasks it is on. */
export function Unpriced(props: { gaps: Schemas["Unpriced"][] }) {
  const gaps = [
    ...new Map(props.gaps.map((gap) => [`${gap.resource} ${gap.detail}`, gap])).values(),
  ];
  return (
    <section class="box wide">
      <h2 class="warning">Not in the total: {count(props.gaps.length, "unpriced item")}</h2>
      <Table
        headers={["Resource", "Why"]}
        rows={gaps}
        row={(gap) => (
          <tr>
            <td>
              <a href={address(project.value, "resources", { resource: gap.resource ?? "" })}>
                {labelOf(gap)}
              </a>
            </td>
            <td>{gap.detail}</td>
          </tr>
        )}
      />
    </section>
  );
}
