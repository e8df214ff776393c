// A Chart.js chart that follows its configuration. It draws text, so none can become markup.
import {
  BarController,
  BarElement,
  CategoryScale,
  Chart,
  type ChartConfiguration,
  Legend,
  LinearScale,
  LineController,
  LineElement,
  PointElement,
  Tooltip,
} from "chart.js";
import { useLayoutEffect, useRef } from "preact/hooks";

Chart.register(BarController, BarElement, CategoryScale, Legend, LinearScale);
Chart.register(LineController, LineElement, PointElement, Tooltip);
Chart.defaults.animation = false;
Chart.defaults.maintainAspectRatio = false;
Chart.defaults.font.family = "system-ui, sans-serif";

const compact = new Intl.NumberFormat(undefined, {
  notation: "compact",
  maximumSignificantDigits: 4,
});

/** Chart.js's own would label both 2,500 and 3,000 as 3k. */
export function tick(value: number | string): string {
  return compact.format(Number(value));
}

/** A colour of the style sheet. */
export function colour(name: string): string {
  return getComputedStyle(document.documentElement).getPropertyValue(`--${name}`);
}

export function Canvas(props: { label: string; configuration: ChartConfiguration }) {
  const canvas = useRef<HTMLCanvasElement>(null);
  const chart = useRef<Chart | undefined>(undefined);
  useLayoutEffect(() => {
    if (!canvas.current) return;
    chart.current ??= new Chart(canvas.current, props.configuration);
    chart.current.data = props.configuration.data;
    chart.current.options = props.configuration.options ?? {};
    chart.current.update();
  }, [props.configuration]);
  useLayoutEffect(() => () => chart.current?.destroy(), []);
  return (
    <div class="canvas">
      <canvas ref={canvas} role="img" aria-label={props.label} />
    </div>
  );
}
