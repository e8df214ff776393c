// The form of one resource, and the working of its cost.
import { useState } from "preact/hooks";
import { api, read, type Schemas } from "../api/client";
import { Field, Form, patched, unlessEmpty, useDraft } from "../parts/form";
import {
  amount,
  classNames,
  day,
  hasWork,
  labelOf,
  money,
  nameOf,
  type ResourceClass,
} from "../parts/format";
import { Button, Panel, Pending, Submit, Table } from "../parts/layout";
import { useQuery } from "../state/query";
import { setParameter } from "../state/route";
import { atObject, edit, inProject, tell, tryEdit } from "../state/session";
import { deleteResource, patchResource, resourcePath } from "./edits";
import { draftOf, Inherited, type RateDraft, Rates, rateOf, units } from "./Rates";

type Resource = Schemas["Resource"];

/** In the address, in place of a GlobalId. */
export const NEW = "new";

function close(): void {
  setParameter("resource", undefined);
}

function remove(id: string): Promise<unknown> {
  return tryEdit("delete a resource", async () => {
    const reply = await deleteResource(id);
    close();
    tell("Deleted. Undo brings it back.");
    return reply;
  });
}

async function store(id: string, body: Schemas["ResourceInput"]): Promise<void> {
  const saved = await (id === NEW
    ? edit("add a resource", () =>
        api.POST("/v1/projects/{project}/resources", { params: inProject(), body }),
      )
    : edit("edit a resource", () => patchResource(id, body)));
  tell(`Saved ${nameOf(saved)}.`);
  setParameter("resource", saved.globalId);
}

function ResourceForm(props: { id: string; resource: Resource; pools: Resource[] }) {
  const { id, resource } = props;
  const classes = useQuery(() => read(api.GET("/v1/classes"))).data?.items;
  // The list is saved whole, so `over` keeps the stored one that the typing began on.
  const [typed, setTyped] = useState<{ rates: RateDraft[]; over: string } | undefined>(undefined);
  const rates = typed?.rates;
  const stored = JSON.stringify(resource.baseCosts ?? []);
  const setRates = (to: RateDraft[]) => setTyped({ rates: to, over: typed?.over ?? stored });
  const inherited = resource.effective?.baseCosts?.map(({ from: _, ...rate }) => rate) ?? [];
  const draft = useDraft({
    name: resource.name ?? "",
    code: resource.identification ?? "",
    type: resource.type ?? "IfcLaborResource",
    parent: resource.parent ?? "",
    usage: String(resource.usage?.scheduleUsage ?? ""),
    quantity: String(resource.baseQuantity?.value ?? ""),
    unit: resource.baseQuantity?.unit ?? "",
  });
  const type = draft.values.type as ResourceClass;
  const isAllocation = Boolean(resource.tasks?.length);
  const parents = props.pools
    .filter((pool) => pool.globalId !== id)
    .map((pool) => [pool.globalId ?? "", labelOf(pool)] as const);
  const shownRates = rates ?? resource.baseCosts?.map(draftOf) ?? [];
  async function save(): Promise<void> {
    const { changes } = draft;
    await store(id, {
      type: id === NEW || changes.type ? type : undefined,
      name: patched(changes.name),
      identification: patched(changes.code),
      parent: patched(changes.parent),
      usage: unlessEmpty({ scheduleUsage: patched(changes.usage, Number) }),
      baseQuantity:
        changes.quantity === ""
          ? null
          : unlessEmpty({ value: patched(changes.quantity, Number), unit: patched(changes.unit) }),
      baseCosts: rates?.map(rateOf),
    });
    draft.clear();
    setTyped(undefined);
  }
  return (
    <Form label="Resource" onSubmit={save}>
      <div class="fields">
        <Field label="Name" pointer="/name" wide focused={id === NEW} {...draft.bind("name")} />
        <Field label="Code" pointer="/identification" {...draft.bind("code")} />
        <Field
          label="Class"
          pointer="/type"
          options={Object.entries(classNames)}
          {...draft.bind("type")}
        />
        <Field
          label="Part of"
          pointer="/parent"
          options={[["", "Nothing"], ...parents]}
          {...draft.bind("parent")}
        />
        {hasWork(type) && (
          <Field
            label={isAllocation ? "Usage" : "Capacity"}
            pointer="/usage/scheduleUsage"
            type="number"
            placeholder={isAllocation ? "1" : "No limit"}
            {...draft.bind("usage")}
          />
        )}
        {(!hasWork(type) || type === "IfcSubContractResource") && (
          <>
            <Field
              label="Quantity"
              pointer="/baseQuantity/value"
              type="number"
              {...draft.bind("quantity")}
            />
            <Field
              label="Unit"
              pointer="/baseQuantity/unit"
              suggestions={units}
              {...draft.bind("unit")}
            />
          </>
        )}
      </div>
      <h3>Rates</h3>
      {typed && typed.over !== stored && (
        <p class="warning" role="alert">
          The rates were changed elsewhere while you typed. Saving replaces them.{" "}
          <Button quiet onClick={() => setTyped(undefined)}>
            Take theirs
          </Button>
        </p>
      )}
      {!rates && !shownRates.length && inherited.length ? (
        <Inherited rates={inherited} onCopy={() => setRates(inherited.map(draftOf))} />
      ) : (
        <Rates
          rates={shownRates}
          names={classes?.find((each) => each.type === type)?.rateNames ?? []}
          onChange={setRates}
        />
      )}
      <footer>
        {id !== NEW && <Button onClick={() => remove(id)}>Delete</Button>}
        <Submit disabled={!draft.isChanged && !rates}>Save</Submit>
      </footer>
    </Form>
  );
}

function Working(props: { id: string }) {
  const cost = useQuery(() =>
    read(api.GET(`${resourcePath}/cost`, { params: atObject(props.id) })),
  ).data;
  if (!cost || !(cost.lines.length || cost.unpriced.length)) return null;
  return (
    <section>
      <h3>
        Cost <span>{money(cost.total, cost.currency)}</span>
      </h3>
      {[...new Set(cost.unpriced.map((gap) => gap.detail))].map((detail) => (
        <p key={detail} class="warning">
          {detail}
        </p>
      ))}
      <Table
        headers={["Charge", ">Amount"]}
        rows={cost.lines}
        row={(line) => (
          <tr>
            <td>
              {nameOf(line)} {line.from && <small>from {day(line.from)}</small>}
              <br />
              <small>
                {line.rate}: {amount(line.quantity)} {line.unit} ×{" "}
                {money(line.unitCost, cost.currency)}
              </small>
            </td>
            <td class="number">{money(line.amount, cost.currency)}</td>
          </tr>
        )}
      />
    </section>
  );
}

export function ResourcePanel(props: { id: string; pools: Resource[] }) {
  const { id } = props;
  const query = useQuery<Resource>(async () =>
    id === NEW
      ? { globalId: "" }
      : read(api.GET(resourcePath, { params: { ...atObject(id), query: { effective: true } } })),
  );
  const resource = query.data;
  return (
    <Panel
      title={id === NEW ? "New resource" : resource ? nameOf(resource) : "Resource"}
      onClose={close}
    >
      {resource ? <ResourceForm {...props} resource={resource} /> : <Pending query={query} />}
      {resource && id !== NEW && <Working id={id} />}
    </Panel>
  );
}
