// The API explorer.
import SwaggerUI from "swagger-ui-dist/swagger-ui-es-bundle.js";
import "swagger-ui-dist/swagger-ui.css";

interface Item {
  parameters?: unknown[];
}

/** Opened by a link to an operation, Swagger UI misses the parameters that its path has. */
function withOwnParameters(path: Item & Record<string, Item>): Record<string, Item> {
  const { parameters: shared = [], ...operations } = path;
  for (const operation of Object.values(operations)) {
    operation.parameters = [...shared, ...(operation.parameters ?? [])];
  }
  return operations;
}

async function explore(): Promise<void> {
  const spec = await (await fetch("openapi.json")).json();
  for (const name of Object.keys(spec.paths))
    spec.paths[name] = withOwnParameters(spec.paths[name]);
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
