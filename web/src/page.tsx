// The planning page: its frame, and which view is in it.
import "dhtmlx-gantt/codebase/dhtmlxgantt.css";
import "./styles/base.css";
import "./styles/views.css";
import "./styles/gantt.css";
import { render } from "preact";
import { useEffect } from "preact/hooks";
import { api, read, setToken, tokenDemand } from "./api/client";
import { CostView } from "./cost/CostView";
import { FilesView } from "./files/FilesView";
import { DropZone, ImportDialog } from "./files/ImportDialog";
import { ProjectsView } from "./files/ProjectsView";
import { Field, Form, useDraft } from "./parts/form";
import { Button, Dialog, Empty, Extras, Pending, Submit } from "./parts/layout";
import { PlanView } from "./plan/PlanView";
import { ResourcesView } from "./resources/ResourcesView";
import { useQuery } from "./state/query";
import { lastAddress, project, view, views } from "./state/route";
import { inProject, isLive, notice, undo, undoable } from "./state/session";

const screens = {
  plan: { title: "Plan", Screen: PlanView },
  resources: { title: "Resources", Screen: ResourcesView },
  cost: { title: "Cost", Screen: CostView },
  files: { title: "Files", Screen: FilesView },
};

function TokenDialog() {
  const draft = useDraft({ token: "" });
  const close = () => {
    tokenDemand.value = undefined;
  };
  return (
    <Dialog title="This server needs a token" onClose={close}>
      <Form
        label="Token"
        onSubmit={async () => setToken(draft.values.token.replace(/[^!-~]/g, ""))}
      >
        <p>
          Whoever runs it can make one with <code>muster token</code>. It is kept until you close
          this tab.
        </p>
        <Field
          label="Token"
          pointer="token"
          type="password"
          required
          wide
          {...draft.bind("token")}
        />
        {tokenDemand.value && <p class="fault">{tokenDemand.value}</p>}
        <footer>
          <Button onClick={close}>Cancel</Button>
          <Submit>Continue</Submit>
        </footer>
      </Form>
    </Dialog>
  );
}

function Notice() {
  const shown = notice.value;
  const dismiss = () => {
    notice.value = undefined;
  };
  useEffect(() => {
    const timer = setTimeout(dismiss, shown?.isError ? 12_000 : 5000);
    return () => clearTimeout(timer);
  }, [shown]);
  return (
    <div role="status">
      {shown && (
        <p class={shown.isError ? "notice error" : "notice"}>
          {shown.text}
          <Button quiet label="Dismiss" onClick={dismiss}>
            ✕
          </Button>
        </p>
      )}
    </div>
  );
}

function ProjectFrame() {
  const query = useQuery(() => read(api.GET("/v1/projects/{project}", { params: inProject() })));
  const name = query.data?.name ?? project.value;
  const last = undoable.value.at(-1);
  const { title, Screen } = screens[view.value];
  useEffect(() => {
    document.title = `${title} · ${name} · Muster`;
  }, [title, name]);
  return (
    <>
      <header class="top">
        <a class="brand" href="#/" title="All projects">
          Muster
        </a>
        <h1>{name}</h1>
        <nav>
          {views.map((each) => (
            <a
              key={each}
              href={lastAddress(each)}
              aria-current={each === view.value ? "page" : undefined}
            >
              {screens[each].title}
            </a>
          ))}
        </nav>
        <span class="offline">{query.data && !isLive.value && "Reconnecting…"}</span>
        <Button disabled={!last} label={last && `Undo: ${last.label} (Ctrl+Z)`} onClick={undo}>
          Undo
        </Button>
        <Extras />
      </header>
      {query.data ? (
        <Screen />
      ) : query.error ? (
        <Empty title="This project can't be shown">
          <p>{query.error}</p>
          <a href="#/">All projects</a>
        </Empty>
      ) : (
        <Pending query={query} />
      )}
    </>
  );
}

function Page() {
  return (
    <>
      {project.value ? <ProjectFrame key={project.value} /> : <ProjectsView />}
      <DropZone />
      <ImportDialog />
      {tokenDemand.value !== undefined && <TokenDialog />}
      <Notice />
    </>
  );
}

addEventListener(
  "keydown",
  (event) => {
    const isTyping = event.target instanceof Element && event.target.closest("input, dialog");
    if ((event.ctrlKey || event.metaKey) && !event.shiftKey && event.key === "z" && !isTyping) {
      event.preventDefault();
      undo();
    }
  },
  { capture: true },
);

render(<Page />, document.body.appendChild(document.createElement("main")));
