// Whole files, up and down.
import { api, credentials, type Reply, refusalOf, root, type Schemas } from "./client";
import type { operations } from "./schema";

type Query<Name extends keyof operations> = NonNullable<operations[Name]["parameters"]["query"]>;
export type ImportOptions = Pick<
  Query<"importFile">,
  "mode" | "source" | "encoding" | "decimal" | "dateOrder" | "type" | "kind" | "columns" | "bill"
>;
export type ExportFormat = NonNullable<Query<"exportProject">["format"]>;
export type SheetKind = NonNullable<Query<"getTemplate">["kind"]>;

/** Through XMLHttpRequest, since fetch does not tell how much has been sent. */
export function upload(
  project: string,
  file: File,
  options: ImportOptions,
  onProgress: (share: number) => void,
): Reply<Schemas["ImportReport"]> {
  const query = new URLSearchParams(Object.entries(options).filter(([, value]) => value));
  const request = new XMLHttpRequest();
  request.open("POST", `${root}/v1/projects/${encodeURIComponent(project)}/import?${query}`);
  for (const [name, value] of Object.entries(credentials())) request.setRequestHeader(name, value);
  request.upload.onprogress = (event) => onProgress(event.loaded / event.total);
  return new Promise((resolve, reject) => {
    request.onerror = reject;
    request.onload = () => {
      if (request.status >= 400) return reject(refusalOf(request.status, request.responseText));
      const headers = new Headers();
      for (const name of ["Muster-Revision", "Muster-Unchanged"]) {
        const value = request.getResponseHeader(name);
        if (value) headers.set(name, value);
      }
      resolve({
        data: JSON.parse(request.responseText),
        response: new Response(null, { headers }),
      });
    };
    request.send(file);
  });
}

/** Gives what the format can't hold of the project, if anything. */
export async function download(
  project: string,
  query: Query<"exportProject">,
): Promise<string | null> {
  const { data, response } = await api.GET("/v1/projects/{project}/export", {
    params: { path: { project }, query },
    parseAs: "blob",
  });
  saveAs(data, response, `${project}.json`);
  return response.headers.get("Muster-Not-Carried");
}

export async function downloadTemplate(kind: SheetKind): Promise<void> {
  const { data, response } = await api.GET("/v1/template", {
    params: { query: { kind, format: "xlsx" } },
    parseAs: "blob",
  });
  saveAs(data, response, `${kind}.xlsx`);
}

function saveAs(data: Blob | undefined, response: Response, otherwise: string): void {
  const named = response.headers.get("Content-Disposition")?.match(/filename="(.+)"/)?.[1];
  const link = document.createElement("a");
  link.href = URL.createObjectURL(data ?? new Blob());
  link.download = named ?? otherwise;
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}
