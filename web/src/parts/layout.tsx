// Pieces that every view is made of.
import type { ComponentChildren } from "preact";
import { useLayoutEffect, useRef, useState } from "preact/hooks";
import { token, tokenDemand } from "../api/client";
import type { Query } from "../state/query";
import { amount } from "./format";

export function Empty(props: { title: string; children?: ComponentChildren }) {
  return (
    <div class="empty">
      <h2>{props.title}</h2>
      {props.children}
    </div>
  );
}

/** In place of data that has not come. */
export function Pending(props: { query: Query<unknown> }) {
  return (
    <p class={props.query.error ? "empty fault" : "empty waiting"}>
      {props.query.error ?? "Loading…"}
    </p>
  );
}

/** The right end of the page's header. */
export function Extras() {
  const ask = () => {
    tokenDemand.value = "";
  };
  return (
    <>
      {token.value && (
        <Button quiet onClick={ask}>
          Change token
        </Button>
      )}
      <a href="docs">API</a>
    </>
  );
}

export function Dialog(props: {
  title: string;
  /** Escape does not close it. */
  isBusy?: boolean;
  onClose(): void;
  children: ComponentChildren;
}) {
  const dialog = useRef<HTMLDialogElement>(null);
  useLayoutEffect(() => {
    const opener = document.activeElement as HTMLElement | null;
    dialog.current?.showModal();
    return () => queueMicrotask(() => opener?.focus());
  }, []);
  return (
    <dialog
      ref={dialog}
      aria-label={props.title}
      closedby={props.isBusy ? "none" : undefined}
      onClose={props.onClose}
    >
      <h2>{props.title}</h2>
      {props.children}
    </dialog>
  );
}

export function Panel(props: { title: string; onClose(): void; children: ComponentChildren }) {
  return (
    <aside
      aria-label={props.title}
      onKeyDown={(event) => event.key === "Escape" && props.onClose()}
    >
      <header>
        <h2>{props.title}</h2>
        <Button quiet label="Close" onClick={props.onClose}>
          ✕
        </Button>
      </header>
      {props.children}
    </aside>
  );
}

export function Button(props: {
  onClick(): unknown;
  label?: string;
  primary?: boolean;
  quiet?: boolean;
  disabled?: boolean;
  children: ComponentChildren;
}) {
  return (
    <button
      type="button"
      class={props.primary ? "primary" : props.quiet ? "quiet" : undefined}
      aria-label={props.label}
      title={props.label}
      disabled={props.disabled}
      onClick={() => props.onClick()}
    >
      {props.children}
    </button>
  );
}

export function Submit(props: { disabled?: boolean; children: ComponentChildren }) {
  return (
    <button type="submit" class="primary" disabled={props.disabled}>
      {props.children}
    </button>
  );
}

export function Tabs<Value extends string>(props: {
  label: string;
  value: Value;
  choices: Record<Value, string>;
  onChange(value: Value): void;
}) {
  return (
    <fieldset class="tabs" aria-label={props.label}>
      {(Object.keys(props.choices) as Value[]).map((value) => (
        <button
          key={value}
          type="button"
          aria-pressed={value === props.value}
          onClick={() => props.onChange(value)}
        >
          {props.choices[value]}
        </button>
      ))}
    </fieldset>
  );
}

export function Figure(props: { label: string; value: string; note?: string; isBad?: boolean }) {
  return (
    <fieldset class="figure" aria-label={props.label}>
      <span>{props.label}</span>
      <strong class={props.isBad ? "bad" : undefined}>{props.value}</strong>
      <small>{props.note}</small>
    </fieldset>
  );
}

/** A table that shows a long list a part at a time. Headers that start with ">" are of numbers. */
export function Table<Row>(props: {
  headers: string[];
  rows: Row[];
  row(row: Row): ComponentChildren;
  footer?: ComponentChildren;
}) {
  const step = 300;
  const [shown, setShown] = useState(step);
  return (
    <>
      <table>
        <thead>
          <tr>
            {props.headers.map((header) => (
              <th key={header} class={header.startsWith(">") ? "number" : undefined}>
                {header.replace(/^>/, "")}
              </th>
            ))}
          </tr>
        </thead>
        <tbody>{props.rows.slice(0, shown).map(props.row)}</tbody>
        {props.footer && <tfoot>{props.footer}</tfoot>}
      </table>
      {props.rows.length > shown && (
        <Button quiet onClick={() => setShown(shown * 3)}>
          Show more of the other {amount(props.rows.length - shown)}
        </Button>
      )}
    </>
  );
}
