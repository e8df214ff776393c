// What is shown lives in the address, so that it can be bookmarked: #/demo/plan?task=…
import { computed, effect, signal } from "@preact/signals";

export const views = ["plan", "resources", "cost", "files"] as const;
export type View = (typeof views)[number];

const hash = signal(location.hash);
addEventListener("hashchange", () => {
  hash.value = location.hash;
});

const url = computed(() => new URL(`/${hash.value.replace(/^#?[/\\]*/, "")}`, location.origin));

/** The address has no hash at all: the page then opens the most recent project. */
export const isBare = computed(() => hash.value === "");
/** Empty on the list of projects. */
export const project = computed(() => url.value.pathname.split("/")[1] ?? "");
export const view = computed(
  () => views.find((name) => name === url.value.pathname.split("/")[2]) ?? "plan",
);

export function parameter(name: string): string | undefined {
  return url.value.searchParams.get(name) ?? undefined;
}

export function choice<Choice extends string>(
  name: string,
  choices: readonly Choice[],
): Choice | undefined {
  return choices.find((one) => one === parameter(name));
}

export function address(to: string, at: View, parameters: Record<string, string> = {}): string {
  const query = new URLSearchParams(parameters).toString();
  return `#/${to}/${at}${query && `?${query}`}`;
}

const visited = new Map<string, string>();
effect(() => {
  visited.set(address(project.value, view.value), hash.value);
});

/** A view of the open project as it was left, with its zoom and its selection. */
export function lastAddress(at: View): string {
  const plain = address(project.value, at);
  return at === view.value ? hash.value : (visited.get(plain) ?? plain);
}

export function replaceAddress(to: string): void {
  history.replaceState(null, "", to);
  hash.value = location.hash;
}

export function setParameter(name: string, value: string | undefined): void {
  const { [name]: _, ...others } = Object.fromEntries(url.value.searchParams);
  replaceAddress(address(project.value, view.value, value ? { ...others, [name]: value } : others));
}
