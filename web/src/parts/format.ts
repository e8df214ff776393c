// Figures, dates and names as people read them.

const plain = new Intl.NumberFormat(undefined, { maximumFractionDigits: 2 });
const dates = new Intl.DateTimeFormat(undefined, {
  day: "numeric",
  month: "short",
  year: "numeric",
});
const currencies = new Map<string, Intl.NumberFormat>();

export function amount(value: number | undefined): string {
  return value === undefined ? "–" : plain.format(value);
}

export function money(value: number | undefined, currency = ""): string {
  const style: Intl.NumberFormatOptions = /^[A-Z]{3}$/.test(currency)
    ? { style: "currency", currency }
    : { minimumFractionDigits: 2 };
  const format = currencies.get(currency) ?? new Intl.NumberFormat(undefined, style);
  currencies.set(currency, format);
  return value === undefined ? "–" : format.format(value);
}

export function hours(value: number): string {
  return value ? `${amount(value)} h` : "";
}

export function count(value: number, noun: string): string {
  return `${amount(value)} ${noun}${value === 1 ? "" : "s"}`;
}

/** The site's wall clock, which has no zone, as the same reading of the browser's. */
export function toDate(time: string): Date {
  return new Date(time.length === "2027-03-01".length ? `${time}T00:00` : time);
}

export function toDay(date: Date): string {
  const parts = [date.getFullYear(), date.getMonth() + 1, date.getDate()];
  return parts.map((part) => String(part).padStart(2, "0")).join("-");
}

export function day(time: string | Date | undefined): string {
  const date = typeof time === "string" ? toDate(time) : time;
  return date && !Number.isNaN(date.getTime()) ? dates.format(date) : "–";
}

/** P5D as 5d, and PT2H30M as 2h 30m. Anything else stays as it is. */
export function duration(text: string | undefined): string {
  const parts = text?.match(/^P(?:0Y0M)?([\d.]+D)?(?:T([\d.]+H)?([\d.]+M)?([\d.]+S)?)?$/);
  return parts ? parts.slice(1).filter(Boolean).join(" ").toLowerCase() : (text ?? "");
}

/** The other way. A bare number counts `unit`. What is not understood is left to the API. */
export function toDuration(text: string, unit: "d" | "h"): string {
  const spelt = text
    .replace(/\s/g, "")
    .replace(",", ".")
    .replace(/^[\d.]+$/, `$&${unit}`)
    .toUpperCase();
  const parts = spelt.match(/^([\d.]+[WD])?((?:[\d.]+[HMS])*)$/);
  return parts ? `P${parts[1] ?? ""}${parts[2] ? `T${parts[2]}` : ""}` : text;
}

export function nameOf(object: { name?: string; text?: string; identification?: string }): string {
  return object.name || object.text || object.identification || "Unnamed";
}

/** Nothing where it would only repeat the name. */
export function codeOf(object: Parameters<typeof nameOf>[0]): string {
  return object.identification === nameOf(object) ? "" : (object.identification ?? "");
}

/** With its code in front, for lists in which names may repeat. */
export function labelOf(object: Parameters<typeof nameOf>[0]): string {
  return `${codeOf(object)} ${nameOf(object)}`.trimStart();
}

export const classNames = {
  IfcLaborResource: "Labour",
  IfcCrewResource: "Crew",
  IfcConstructionEquipmentResource: "Equipment",
  IfcConstructionMaterialResource: "Material",
  IfcConstructionProductResource: "Product",
  IfcSubContractResource: "Subcontract",
} as const;

export type ResourceClass = keyof typeof classNames;

/** Materials and products have a quantity instead. */
export function hasWork(type: string | undefined): boolean {
  return type !== "IfcConstructionMaterialResource" && type !== "IfcConstructionProductResource";
}
