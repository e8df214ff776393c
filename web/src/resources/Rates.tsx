// A resource's rates, as part of its form.
import type { Schemas } from "../api/client";
import { Field } from "../parts/form";
import { amount, day, money } from "../parts/format";
import { Button } from "../parts/layout";

type Rate = Schemas["Rate"];

/** What the form does not show of a rate stays in `stored`. */
export interface RateDraft {
  key: number;
  stored: Rate;
  name: string;
  price: string;
  unit: string;
  from: string;
  until: string;
}

export const units = [
  "hour",
  "day",
  "week",
  "calendar-day",
  "calendar-week",
  "month",
  "use",
  "lump",
  "each",
  "m",
  "m2",
  "m3",
  "kg",
  "t",
  "l",
];

export function draftOf(stored: Rate, key: number): RateDraft {
  return {
    key,
    stored,
    name: stored.name ?? "",
    price: String(stored.appliedValue ?? ""),
    unit: stored.unitBasis?.unit ?? "",
    from: stored.applicableDate ?? "",
    until: stored.fixedUntilDate ?? "",
  };
}

export function rateOf(draft: RateDraft): Rate {
  return {
    ...draft.stored,
    name: draft.name || undefined,
    appliedValue: draft.price ? Number(draft.price) : undefined,
    unitBasis: draft.unit ? { ...draft.stored.unitBasis, unit: draft.unit } : undefined,
    applicableDate: draft.from || undefined,
    fixedUntilDate: draft.until || undefined,
  };
}

function per(rate: Rate): string {
  const { value = 1, unit } = rate.unitBasis ?? {};
  return unit ? ` / ${value === 1 ? "" : `${amount(value)} `}${unit}` : "";
}

/** The first, and how many more there are. */
export function rateSummary(rates: Rate[] | undefined, currency: string | undefined): string {
  const [first, ...others] = rates ?? [];
  if (!first) return "";
  if (first.appliedValue === undefined) return "From its parts";
  const more = others.length ? ` and ${others.length} more` : "";
  return `${money(first.appliedValue, first.currency ?? currency)}${per(first)}${more}`;
}

/** Rates that a resource has from its type, its parent or its file's properties. */
export function Inherited(props: { rates: Rate[]; onCopy(): void }) {
  return (
    <>
      <p class="hint">It has none of its own, so these hold.</p>
      <ul class="inherited">
        {props.rates.map((rate, index) => (
          <li key={index}>
            {rate.name} {rateSummary([rate], undefined)}{" "}
            <small>
              {rate.applicableDate && `from ${day(rate.applicableDate)} `}
              {rate.fixedUntilDate && `until ${day(rate.fixedUntilDate)}`}
            </small>
          </li>
        ))}
      </ul>
      <Button quiet onClick={props.onCopy}>
        Change them for this resource
      </Button>
    </>
  );
}

export function Rates(props: {
  rates: RateDraft[];
  names: string[];
  onChange(rates: RateDraft[]): void;
}) {
  const { rates, names } = props;
  function add(): void {
    const name = names.find((each) => !rates.some((rate) => rate.name === each)) ?? names[0];
    const key = Math.max(-1, ...rates.map((rate) => rate.key)) + 1;
    props.onChange([...rates, draftOf({ name }, key)]);
  }
  return (
    <>
      <ul class="cards">
        {rates.map((rate, index) => {
          const at = `/baseCosts/${index}`;
          const bind = (field: "name" | "price" | "unit" | "from" | "until") => ({
            value: rate[field],
            onInput: (value: string) =>
              props.onChange(rates.with(index, { ...rate, [field]: value })),
          });
          const size = rate.stored.unitBasis?.value ?? 1;
          return (
            <li key={rate.key} class="card">
              <fieldset class="fields rate" aria-label={`Rate ${index + 1}`}>
                <Field label="Name" pointer={`${at}/name`} suggestions={names} {...bind("name")} />
                <Field
                  label="Price"
                  pointer={`${at}/appliedValue`}
                  type="number"
                  placeholder={rate.stored.components && "From its parts"}
                  {...bind("price")}
                />
                <Field
                  label={size === 1 ? "Per" : `Per ${amount(size)}`}
                  pointer={`${at}/unitBasis/unit`}
                  suggestions={units}
                  {...bind("unit")}
                />
                <Field
                  label="From"
                  pointer={`${at}/applicableDate`}
                  type="date"
                  {...bind("from")}
                />
                <Field
                  label="Until"
                  pointer={`${at}/fixedUntilDate`}
                  type="date"
                  {...bind("until")}
                />
                <div class="actions">
                  <Button quiet onClick={() => props.onChange(rates.toSpliced(index, 1))}>
                    Remove
                  </Button>
                </div>
              </fieldset>
            </li>
          );
        })}
      </ul>
      <Button quiet onClick={add}>
        Add a rate
      </Button>
    </>
  );
}
