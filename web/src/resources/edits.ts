import { api, type Schemas } from "../api/client";
import { atObject } from "../state/session";

export const resourcePath = "/v1/projects/{project}/resources/{ref}";

export function patchResource(id: string, body: Schemas["ResourceInput"]) {
  return api.PATCH(resourcePath, { params: atObject(id), body });
}

/** The API refuses one that has children or actuals, and says so. */
export function deleteResource(id: string) {
  return api.DELETE(resourcePath, { params: atObject(id) });
}
