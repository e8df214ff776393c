// The list of projects. With nothing in the address, it opens the most recent.
import { useEffect } from "preact/hooks";
import { api, readAll } from "../api/client";
import { Field, Form, useDraft } from "../parts/form";
import { day } from "../parts/format";
import { Extras, Pending, Submit, Table } from "../parts/layout";
import { useQuery } from "../state/query";
import { address, isBare, replaceAddress } from "../state/route";
import { ImportButton, slugOf } from "./ImportDialog";

function NewProject(props: { taken: (string | undefined)[] }) {
  const draft = useDraft({ name: "", currency: "EUR" });
  async function create(): Promise<void> {
    const slug = slugOf(draft.values.name);
    let project = slug;
    for (let number = 2; props.taken.includes(project); number++) project = `${slug}-${number}`;
    await api.PUT("/v1/projects/{project}", {
      params: { path: { project }, header: { "If-None-Match": "*" } },
      body: { name: draft.values.name, currency: draft.values.currency.toUpperCase() || undefined },
    });
    location.hash = address(project, "plan");
  }
  return (
    <Form label="New project" onSubmit={create}>
      <div class="fields">
        <Field label="Name" pointer="/name" required {...draft.bind("name")} />
        <Field
          label="Currency"
          pointer="/currency"
          suggestions={["EUR", "GBP", "USD"]}
          {...draft.bind("currency")}
        />
      </div>
      <footer>
        <Submit>Create</Submit>
      </footer>
    </Form>
  );
}

export function ProjectsView() {
  const query = useQuery(() =>
    readAll((page) =>
      api.GET("/v1/projects", { params: { query: { ...page, sort: "-modified" } } }),
    ),
  );
  const projects = query.data;
  const latest = isBare.value ? projects?.[0]?.id : undefined;
  useEffect(() => {
    document.title = "Projects · Muster";
    if (latest) replaceAddress(address(latest, "plan"));
  }, [latest]);
  return (
    <>
      <header class="top">
        <span class="brand">Muster</span>
        <h1>Projects</h1>
        <span class="offline" />
        <Extras />
      </header>
      {projects && !latest ? (
        <div class="boxes">
          <section class="box">
            <h2>Start from nothing</h2>
            <NewProject taken={projects.map(({ id }) => id)} />
          </section>
          <section class="box">
            <h2>Start from a file</h2>
            <div class="empty target">
              <p>Drop an IFC model, or a plan from MS Project or Primavera.</p>
              <ImportButton />
            </div>
          </section>
          {projects.length > 0 && (
            <section class="box wide">
              <Table
                headers={["Project", "Description", ">Changed"]}
                rows={projects}
                row={({ id = "", name, description, modified }) => (
                  <tr key={id}>
                    <td>
                      <a href={address(id, "plan")}>{name ?? id}</a>{" "}
                      <span class="code">{name !== id && id}</span>
                    </td>
                    <td>{description}</td>
                    <td class="number">{day(modified)}</td>
                  </tr>
                )}
              />
            </section>
          )}
        </div>
      ) : (
        <Pending query={query} />
      )}
    </>
  );
}
