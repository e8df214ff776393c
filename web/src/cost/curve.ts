// The S-curve: cost so far, at the end of each period.
import type { ChartConfiguration } from "chart.js";
import type { Schemas } from "../api/client";
import { colour, tick } from "../parts/Canvas";
import { day, money, toDate, toDay } from "../parts/format";

/** From the day before the first week, when nothing is spent, to the last week's end. */
function weekEnds(starts: string[]): { start: string; end: Date }[] {
  const sorted = starts.toSorted();
  const weeks = [];
  const date = toDate(sorted[0] ?? "");
  date.setDate(date.getDate() - 7);
  for (const last = toDate(sorted.at(-1) ?? ""); date <= last; date.setDate(date.getDate() + 7)) {
    weeks.push({
      start: toDay(date),
      end: new Date(date.getFullYear(), date.getMonth(), date.getDate() + 6),
    });
  }
  return weeks;
}

export function curveOf(
  cost: Schemas["CostReport"],
  earned?: Schemas["EarnedValue"],
): ChartConfiguration {
  const spent = new Map<string, number>();
  for (const period of cost.rows.flatMap((row) => row.periods)) {
    spent.set(period.start, (spent.get(period.start) ?? 0) + period.cost);
  }
  const values = new Map(earned?.periods?.map((period) => [period.start, period]));
  const weeks = weekEnds([...spent.keys(), ...values.keys()]);
  let sum = 0;
  let planned = 0;
  const line = (label: string, shade: string, at: (start: string) => number | undefined) => ({
    label,
    data: weeks.map(({ start }, index) => at(start) ?? (index ? null : 0)),
    borderColor: colour(shade),
    backgroundColor: colour(shade),
    borderWidth: 2,
    pointRadius: 0,
    spanGaps: true,
  });
  const datasets = [
    line("Current plan", "accent", (start) => {
      sum += spent.get(start) ?? 0;
      return sum;
    }),
  ];
  const tracked = earned
    ? [
        {
          ...line("Baseline (PV)", "faint", (start) => {
            planned = values.get(start)?.pv ?? planned;
            return planned;
          }),
          borderDash: [6, 4],
        },
        line("Earned (EV)", "good", (start) => values.get(start)?.ev),
        line("Actual (AC)", "over", (start) => values.get(start)?.ac),
      ]
    : [];
  return {
    type: "line",
    data: {
      labels: weeks.map(({ end }) => day(end)),
      datasets: [...tracked.toReversed(), ...datasets],
    },
    options: {
      interaction: { mode: "index", intersect: false },
      scales: {
        x: { grid: { display: false }, ticks: { maxRotation: 0, maxTicksLimit: 7 } },
        y: { beginAtZero: true, ticks: { callback: tick } },
      },
      plugins: {
        legend: { position: "bottom", reverse: true, labels: { boxHeight: 2, boxWidth: 20 } },
        tooltip: {
          callbacks: {
            label: (item) =>
              `${item.dataset.label}: ${money(item.parsed.y ?? undefined, cost.currency)}`,
          },
        },
      },
    },
  };
}
