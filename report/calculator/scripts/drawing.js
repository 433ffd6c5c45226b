// A section through the chosen pipe's joint, with its wall and bead to scale.

const SECTION = { width: 420, height: 196, left: 34, right: 250, joint: 164, axis: 98, radius: 84 };

/** Draw a dimension line between two heights, with a tick at each end. */
function drawDimension(svg, x, top, bottom, text) {
  addShape(svg, "path", { class: "dimension", d: `M${x} ${top}V${bottom}M${x - 4} ${top}h8M${x - 4} ${bottom}h8` });
  const upright = `translate(${x - 6} ${(top + bottom) / 2}) rotate(-90)`;
  addShape(svg, "text", { class: "middle", transform: upright }, text);
}

/** Lead a line from a part to its name and sizes, at the right of the section. */
function drawLeader(svg, [x, y], level, lines) {
  const end = SECTION.right + 22;
  addShape(svg, "path", { class: "dimension", d: `M${x} ${y}L${Math.min(x + 30, end - 8)} ${level}H${end}` });
  lines.forEach((text, index) => {
    addShape(svg, "text", { class: index ? "" : "strong", x: end + 6, y: level + 4 + 17 * index }, text);
  });
}

function drawJoint(svg, { line: { pipe }, units }) {
  const { width, height, left, right, joint, axis, radius } = SECTION;
  const scale = (2 * radius) / pipe.od;
  const [inner, wall] = [(pipe.bore / 2) * scale, pipe.wall * scale];
  const [high, half] = [pipe.beadHeight * scale, (pipe.beadWidth / 2) * scale];
  svg.setAttribute("viewBox", `0 0 ${width} ${height}`);
  addShape(svg, "rect", { class: "water", x: left, y: axis - inner, width: right - left, height: 2 * inner });
  for (const side of [-1, 1]) {
    const surface = axis + side * inner;
    addShape(svg, "rect", { class: "wall", x: left, y: side < 0 ? surface - wall : surface, width: right - left, height: wall });
    addShape(svg, "path", { class: "seam", d: `M${joint} ${surface}v${side * wall}` });
    // Each pipe end rolls over into a lobe of its own.
    const lobe = `v${-side * high * 0.55}a${half / 2} ${high * 0.45} 0 0 ${Number(side > 0)} ${half} 0v${side * high * 0.55}`;
    addShape(svg, "path", { class: "bead", d: `M${joint - half} ${surface}${lobe}${lobe}z` });
  }
  addShape(svg, "path", { class: "centre-line", d: `M${left} ${axis}H${right}` });
  addShape(svg, "path", { class: "flow", d: `M${right - 62} ${axis + 22}h44m-8 -5l8 5l-8 5` });
  drawDimension(svg, left - 12, axis - radius, axis + radius, `OD ${units.size(pipe.od)}`);
  drawDimension(svg, left + 50, axis - inner, axis + inner, `d ${units.size(pipe.bore)}`);
  drawLeader(svg, [right - 6, axis - inner - wall / 2], 14, ["Wall", `e ${units.size(pipe.wall)}`]);
  const sizes = [["height h", pipe.beadHeight], ["width b", pipe.beadWidth], ["bore d0", pipe.bore - 2 * pipe.beadHeight]];
  const lines = sizes.map(([name, mm]) => `${name} ${units.size(mm)}`);
  drawLeader(svg, [joint + half * 0.6, axis - inner + high * 0.8], 72, ["Inner bead", ...lines]);
}
