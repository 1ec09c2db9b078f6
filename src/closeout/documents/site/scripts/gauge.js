// A value against its limit, on an axis that the limit's values share. Numbers stand beside it.

const GAUGE_PADDING = 0.05;
const GAUGE_KEY =
  "The band is the range that the limit names, and the dot is the value. " +
  "A bar runs from the least value to the greatest. " +
  "u is the standard uncertainty; the whiskers show the expanded one.";

function gauge(limit, check) {
  if (check.value == null) return null;
  const [low, high] = [check.low, check.high];
  const guard = limit.k * check.uncertainty;
  const edges = Object.values(limit.edges);
  // Against one bound, a margin is a share of that bound, so the axis reaches back to zero.
  const scale = edges.length === 1 && check.relative_margin != null ? [0, 1.25 * edges[0]] : [];
  const others = limit.checks.flatMap((other) =>
    other.value == null ? [] : [other.low, other.high],
  );
  const at = axis([low - guard, high + guard, ...others, ...edges, ...scale]);
  const span = (from, to) => ({ x: `${from}%`, width: `${to - from}%` });
  const line = (x1, x2, y1, y2) => ({ x1: `${x1}%`, x2: `${x2}%`, y1, y2 });
  const zone = span(at(limit.edges.low) ?? 0, at(limit.edges.high) ?? 100);
  const [left, right] = [at(low - guard), at(high + guard)];
  return svg(
    `svg.gauge.${outcomeTone(check)}`,
    { role: "img" },
    svg("title", `${check.valueText} against ${check.bound}`),
    svg("line.axis", line(0, 100, 12, 12)),
    svg("rect.zone", { ...zone, y: 6, height: 12 }),
    edges.map((edge) => svg("line.edge", line(at(edge), at(edge), 1, 23))),
    guard > 0 && [
      svg("line.guard", line(left, right, 12, 12)),
      [left, right].map((x) => svg("line.guard", line(x, x, 8, 16))),
    ],
    svg("line.range", line(at(low), at(high), 12, 12)),
    svg("circle.value", { cx: `${at(check.value)}%`, cy: 12, r: 5 }),
  );
}

/** Return a function that places a number, in percent, on an axis that holds all of `values`. */
function axis(values) {
  const [least, most] = [Math.min(...values), Math.max(...values)];
  const share = (value) => (most > least ? (value - least) / (most - least) : 0.5);
  return (value) =>
    value == null ? null : 100 * (GAUGE_PADDING + (1 - 2 * GAUGE_PADDING) * share(value));
}
