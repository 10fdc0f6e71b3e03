// The best cost and the lower bound over time.

import { h } from "../dom.js";

const [WIDTH, HEIGHT, TOP, BOTTOM] = [420, 150, 10, 22];

/** Each point is the seconds, the cost and the bound. */
export function progressChart(points, now) {
  const series = [1, 2].map((column) =>
    points.filter((point) => point[column] != null).map((point) => [point[0], point[column]]),
  );
  const [finals, all] = [
    series.filter((steps) => steps.length).map((steps) => steps.at(-1)[1]),
    series.flat().map((step) => step[1]),
  ];
  if (!finals.length) return null;
  // The first values are far off, and would flatten the part that matters.
  const margin = Math.max(0.6 * (Math.max(...finals) - Math.min(...finals)), 0.06 * Math.max(...finals));
  const least = Math.max(Math.min(...all), Math.min(...finals) - margin);
  const most = Math.min(Math.max(...all), Math.max(...finals) + margin);
  const pad = 0.08 * (most - least) || 0.01 * most || 1;
  const [low, high, end] = [least - pad, most + pad, Math.max(now, points.at(-1)[0], 0.01)];
  const ticks = roundValues(low, high);
  const words = ticks.map((tick) => tick.toLocaleString("en", { maximumSignificantDigits: 8 }));
  const left = 10 + 6.6 * Math.max(...words.map((word) => word.length));
  const x = (seconds) => left + ((WIDTH - left - 6) * seconds) / end;
  const y = (value) => TOP + (HEIGHT - TOP - BOTTOM) * Math.min(Math.max((high - value) / (high - low), 0), 1);
  const line = (steps) =>
    `M${x(steps[0][0])} ${y(steps[0][1])}${steps.map(([at, value]) => `H${x(at)}V${y(value)}`).join("")}H${x(end)}`;
  return h(
    "figure.chart",
    h(
      "svg",
      { viewBox: `0 0 ${WIDTH} ${HEIGHT}`, role: "img", "aria-label": "The cost and the bound over time" },
      h(
        "g",
        ticks.map((tick, index) =>
          h(
            "g",
            h("path.grid", { d: `M${left} ${y(tick)}H${x(end)}` }),
            h("text", { x: left - 6, y: y(tick) + 4, "text-anchor": "end" }, words[index]),
          ),
        ),
      ),
      h("text", { x: left, y: HEIGHT - 4 }, "0"),
      h("text", { x: x(end), y: HEIGHT - 4, "text-anchor": "end" }, `${end.toFixed(end < 1 ? 2 : 1)} s`),
      series.map((steps, index) => steps.length > 0 && h(index ? "path.bound" : "path.cost", { d: line(steps) })),
    ),
    h(
      "ul.legend",
      h("li", h("span.key.line.cost"), "best plan"),
      h("li", h("span.key.line.bound"), "lower bound: no plan costs less"),
    ),
  );
}

function roundValues(low, high) {
  const power = 10 ** Math.floor(Math.log10((high - low) / 4));
  const step = [1, 2, 5, 10].map((digit) => digit * power).find((step) => (high - low) / step <= 4.5);
  const first = Math.ceil(low / step);
  return Array.from({ length: Math.floor(high / step) - first + 1 }, (_, index) => (first + index) * step);
}
