// A small SVG chart: axes, lines, bands and marks. The style sheet colours them by class.

// The outline of each kind of a user's own records, around its point. A bead stands on the axis.
const SYMBOLS = {
  weld: "m0 -4.5l4.5 4.5l-4.5 4.5l-4.5 -4.5z",
  line: "m-3.5 -3.5h7v7h-7z",
  limit: "m-5 0h10l-5 8z",
  bead: "m-1.5 0v-10h3v10z",
};
const CHART = { width: 420, height: 250, left: 52, right: 400, top: 10, bottom: 208 };

/** Add an SVG element. Its text is only ever text. */
function addShape(parent, tag, attributes, text = "") {
  const shape = document.createElementNS(parent.namespaceURI, tag);
  for (const [name, value] of Object.entries(attributes)) {
    shape.setAttribute(name, typeof value === "number" ? value.toFixed(2) : value);
  }
  shape.textContent = text;
  return parent.appendChild(shape);
}

/** Make a linear axis that holds the values, and ends on round numbers. */
function linearAxis(values, title) {
  const [least, most] = [Math.min(...values), Math.max(...values)];
  // Ticks closer than this could not be told apart in their labels.
  const rough = Math.max((most - least) / 6, Math.abs(most) * 1e-4, Math.abs(least) * 1e-4);
  const power = 10 ** Math.floor(Math.log10(rough));
  const step = power * [1, 2, 5, 10].find((each) => each * power >= rough * (1 - 1e-9));
  const first = Math.floor(least / step + 1e-9);
  const count = Math.max(Math.ceil(most / step - 1e-9) - first, 1);
  const ticks = Array.from({ length: count + 1 }, (_, index) => (first + index) * step);
  return { title, ticks, share: (value) => (value / step - first) / count };
}

/** Make a logarithmic axis that holds the values, with a margin. */
function logAxis(values, title) {
  const [low, high] = [Math.log10(Math.min(...values) / 1.15), Math.log10(Math.max(...values) * 1.15)];
  const ticks = [];
  for (let power = Math.floor(low); power <= high; power++) {
    ticks.push(...(high - low > 3.2 ? [1] : [1, 2, 5]).map((each) => each * 10 ** power));
  }
  const share = (value) => (Math.log10(value) - low) / (high - low);
  return { title, ticks: ticks.filter((tick) => share(tick) >= 0 && share(tick) <= 1), share };
}

function tickLabel(value) {
  const isEveryday = value === 0 || (Math.abs(value) >= 1e-3 && Math.abs(value) < 1e6);
  const text = isEveryday ? plain(value) : Number(plain(value)).toExponential().replace("+", "");
  return text.replaceAll("-", "−");
}

/** Draw the axes in an empty SVG element, and return the functions that draw points [x, y]. */
function drawChart(svg, xAxis, yAxis) {
  const { width, height, right, top, bottom } = CHART;
  const longest = Math.max(...yAxis.ticks.map((tick) => tickLabel(tick).length));
  const left = Math.max(CHART.left, 26 + 7.5 * longest);
  const x = (value) => left + (right - left) * xAxis.share(value);
  const y = (value) => bottom - (bottom - top) * yAxis.share(value);
  svg.setAttribute("viewBox", `0 0 ${width} ${height}`);
  for (const tick of xAxis.ticks) {
    addShape(svg, "line", { class: "grid", x1: x(tick), x2: x(tick), y1: top, y2: bottom });
    addShape(svg, "text", { class: "middle", x: x(tick), y: bottom + 16 }, tickLabel(tick));
  }
  for (const tick of yAxis.ticks) {
    addShape(svg, "line", { class: "grid", x1: left, x2: right, y1: y(tick), y2: y(tick) });
    addShape(svg, "text", { class: "end", x: left - 6, y: y(tick) + 4 }, tickLabel(tick));
  }
  addShape(svg, "path", { class: "axis", d: `M${left} ${top}V${bottom}H${right}` });
  addShape(svg, "text", { class: "middle", x: (left + right) / 2, y: height - 6 }, xAxis.title);
  const upright = `translate(12 ${(top + bottom) / 2}) rotate(-90)`;
  addShape(svg, "text", { class: "middle", transform: upright }, yAxis.title);

  const joined = (points) => points.map(([a, b]) => `${x(a).toFixed(2)},${y(b).toFixed(2)}`).join(" ");
  return {
    line: (kind, points) => addShape(svg, "polyline", { class: kind, points: joined(points) }),
    band: (lows, highs) => addShape(svg, "polygon", { class: "band", points: joined([...lows, ...[...highs].reverse()]) }),
    /** Mark a point, with a title that shows under the pointer. */
    mark(kind, [a, b], title, radius = 3.5) {
      addShape(addShape(svg, "circle", { class: kind, cx: x(a), cy: y(b), r: radius }), "title", {}, title);
    },
    /** Mark a point with one of the symbols. One with no height stands on the horizontal axis. */
    symbol(shape, [a, b], title) {
      const d = `M${x(a).toFixed(2)} ${(b === undefined ? bottom : y(b)).toFixed(2)}${SYMBOLS[shape]}`;
      addShape(addShape(svg, "path", { class: `own own-${shape}`, d }), "title", {}, title);
    },
    /** Write above a point, on its left or its right, whichever has more room. */
    label(kind, [a, b], text, onLeft = xAxis.share(a) > 0.5) {
      const place = { x: x(a) + (onLeft ? -9 : 9), y: Math.max(y(b) - 8, top + 11) };
      addShape(svg, "text", { class: `${kind} ${onLeft ? "end" : ""}`, ...place }, text);
    },
  };
}
