// Forms that show each of the API's errors at the field that its pointer names.
import { type ComponentChildren, createContext } from "preact";
import { useContext, useId, useLayoutEffect, useRef, useState } from "preact/hooks";
import { messageOf, Refusal } from "../api/client";

interface Fault {
  pointer?: string;
  detail: string;
}

const Faults = createContext<Fault[]>([]);

function faultsOf(error: unknown): Fault[] {
  const listed = error instanceof Refusal ? error.problem.errors : undefined;
  return listed?.length ? listed : [{ detail: messageOf(error) }];
}

export function Form(props: {
  label: string;
  onSubmit(): Promise<unknown>;
  children: ComponentChildren;
}) {
  const form = useRef<HTMLFormElement>(null);
  const isBusy = useRef(false);
  const [faults, setFaults] = useState<Fault[]>([]);
  const [unplaced, setUnplaced] = useState<Fault[]>([]);
  useLayoutEffect(() => {
    const invalid = [
      ...(form.current?.querySelectorAll<HTMLInputElement>("[aria-invalid=true]") ?? []),
    ];
    setUnplaced(faults.filter((fault) => !invalid.some((field) => field.name === fault.pointer)));
    invalid[0]?.focus();
  }, [faults]);
  async function submit(event: Event): Promise<void> {
    event.preventDefault();
    if (isBusy.current) return;
    isBusy.current = true;
    setFaults(await props.onSubmit().then(() => [], faultsOf));
    isBusy.current = false;
  }
  return (
    <form ref={form} aria-label={props.label} onSubmit={submit}>
      <Faults.Provider value={faults}>{props.children}</Faults.Provider>
      {unplaced.map((fault) => (
        <p key={fault.detail} class="fault" role="alert">
          {fault.detail}
        </p>
      ))}
    </form>
  );
}

interface FieldProps {
  label: string;
  /** Where its value goes in the request. */
  pointer: string;
  value: string | number | null | undefined;
  onInput(value: string): void;
  type?: "text" | "number" | "date" | "password";
  /** With these, each a value and its label, it is a list to pick from. */
  options?: readonly (readonly [string, string])[];
  suggestions?: readonly string[];
  placeholder?: string;
  required?: boolean;
  disabled?: boolean;
  /** It takes the focus, with its text selected, when this becomes true. */
  focused?: boolean;
  wide?: boolean;
}

export function Field(props: FieldProps) {
  const id = useId();
  const fault = useContext(Faults).find(({ pointer }) => pointer === props.pointer);
  useLayoutEffect(() => {
    const field = props.focused ? document.getElementById(id) : null;
    field?.focus();
    if (field instanceof HTMLInputElement) field.select();
  }, [props.focused]);
  const control = {
    id,
    name: props.pointer,
    value: props.value ?? "",
    required: props.required,
    disabled: props.disabled,
    "aria-invalid": fault !== undefined,
    "aria-describedby": fault && `${id}-fault`,
    onInput: (event: Event) => props.onInput((event.currentTarget as HTMLInputElement).value),
  };
  return (
    <div class={props.wide ? "field wide" : "field"}>
      <label for={id}>{props.label}</label>
      {props.options ? (
        <select {...control}>
          {props.options.map(([value, label]) => (
            <option key={value} value={value}>
              {label}
            </option>
          ))}
        </select>
      ) : (
        <input
          {...control}
          type={(props.type ?? "text") as "text"}
          step={props.type === "number" ? "any" : undefined}
          list={props.suggestions && `${id}-list`}
          placeholder={props.placeholder}
          autocomplete="off"
        />
      )}
      {props.suggestions && (
        <datalist id={`${id}-list`}>
          {props.suggestions.map((value) => (
            <option key={value} value={value} />
          ))}
        </datalist>
      )}
      {fault && (
        <p id={`${id}-fault`} class="fault" role="alert">
          {fault.detail}
        </p>
      )}
    </div>
  );
}

/**
 * What the user has typed over the stored texts. Only that is sent, so an edit from elsewhere to
 * another field shows at once, and is not overwritten.
 */
export function useDraft<Name extends string>(stored: Record<Name, string>) {
  const [typed, setTyped] = useState<Partial<Record<Name, string>>>({});
  const changes = Object.fromEntries(
    Object.entries(typed).filter(([name, value]) => value !== stored[name as Name]),
  ) as typeof typed;
  return {
    changes,
    values: { ...stored, ...changes },
    isChanged: Object.keys(changes).length > 0,
    clear: () => setTyped({}),
    bind: (name: Name) => ({
      value: typed[name] ?? stored[name],
      onInput: (value: string) => setTyped((old) => ({ ...old, [name]: value })),
    }),
  };
}

/** For a merge patch: left out if it was not changed, and null if it was emptied. */
export function patched<Value = string>(
  text: string | undefined,
  convert?: (text: string) => Value,
): Value | null | undefined {
  if (text === undefined) return undefined;
  return text === "" ? null : convert ? convert(text) : (text as Value);
}

/** Undefined for an object with nothing in it, so that a patch does not create it. */
export function unlessEmpty<Part extends object>(part: Part): Part | undefined {
  return Object.values(part).some((value) => value !== undefined) ? part : undefined;
}
