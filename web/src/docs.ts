// The API explorer.
import SwaggerUI from "swagger-ui-dist/swagger-ui-es-bundle.js";
import "swagger-ui-dist/swagger-ui.css";

interface Item {
  parameters?: { $ref?: string }[];
}
type Operations = Record<string, Item & { operationId?: string }>;

const introduction = `
The examples use the demo project, which [the planning page](./#/demo/plan) shows. Those that delete
or revert start as dry runs.`;

const undoing = new Set(["revertRevision", "restoreProject", "purgeProject"]);

function adapt(path: Item & Operations, dryRun: object): Operations {
  const { parameters: shared = [], ...operations } = path;
  for (const [method, operation] of Object.entries(operations)) {
    // One click on these would take away what the other examples need.
    const destroys = method === "delete" || undoing.has(operation.operationId ?? "");
    // Opened by a link to an operation, Swagger UI misses the parameters that its path has.
    operation.parameters = [...shared, ...(operation.parameters ?? [])].map((parameter) =>
      destroys && parameter.$ref?.endsWith("/dryRun") ? dryRun : parameter,
    );
  }
  return operations;
}

async function explore(): Promise<void> {
  const spec = await (await fetch("openapi.json")).json();
  const dryRun = { ...spec.components.parameters.dryRun, example: true };
  for (const name of Object.keys(spec.paths)) spec.paths[name] = adapt(spec.paths[name], dryRun);
  // Spelt out, `affected` would make the example of every reply ten times as long.
  spec.components.schemas.Affected.example = { tasks: [], resources: [], deleted: [] };
  spec.servers = [{ url: new URL(".", location.href).href.replace(/\/$/, "") }];
  spec.info.description += introduction;
  SwaggerUI({
    domNode: document.body.appendChild(document.createElement("main")),
    spec,
    deepLinking: true,
    filter: true,
    tryItOutEnabled: true,
    defaultModelsExpandDepth: 0,
    validatorUrl: null,
  });
}

void explore();
