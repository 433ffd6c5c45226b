// A section through the chosen pipe's joint, and an enlarged detail of its wall and bead.

const DRAWING = { width: 420, height: 196 };
const SECTION = { left: 34, right: 176, joint: 128, axis: 104, radius: 84 };
const DETAIL = { left: 196, right: 280, top: 40, size: 54 };

/** Outline a bead of this size [mm]. Each pipe end rolls over into a lobe of its own. */
function beadOutline(height, width, joint, surface, side, scale) {
  const [high, half] = [height * scale, (width / 2) * scale];
  const straight = side * high * 0.55;
  const lobe = `v${-straight}a${half / 2} ${high * 0.45} 0 0 ${Number(side > 0)} ${half} 0v${straight}`;
  return `M${joint - half} ${surface}${lobe}${lobe}`;
}

/**
 * Draw a length of wall with its bead, at `scale` units to the millimetre. Its inner surface is at
 * the height `surface`, and `side` is −1 for the upper wall and 1 for the lower.
 */
function drawWall(svg, pipe, { left, right, joint }, surface, side, scale) {
  const wall = pipe.wall * scale;
  const top = side < 0 ? surface - wall : surface;
  addShape(svg, "rect", { class: "wall", x: left, y: top, width: right - left, height: wall });
  addShape(svg, "path", { class: "seam", d: `M${joint} ${top}v${wall}` });
  addShape(svg, "path", { class: "bead", d: beadOutline(pipe.beadHeight, pipe.beadWidth, joint, surface, side, scale) });
}

/** Draw a dimension line between two heights, with a tick at each end. */
function drawDimension(svg, x, top, bottom, text) {
  const ticks = `M${x - 4} ${top}h8M${x - 4} ${bottom}h8`;
  addShape(svg, "path", { class: "dimension", d: `M${x} ${top}V${bottom}${ticks}` });
  const upright = `translate(${x - 6} ${(top + bottom) / 2}) rotate(-90)`;
  addShape(svg, "text", { class: "middle", transform: upright }, text);
}

/** Lead a line from a part to its name and sizes, at the right of the detail. */
function drawLeader(svg, x, y, lines) {
  const end = DETAIL.right + 10;
  addShape(svg, "path", { class: "dimension", d: `M${x} ${y}H${end}` });
  lines.forEach((text, index) => {
    addShape(svg, "text", { class: index ? "" : "strong", x: end + 5, y: y + 4 + 16 * index }, text);
  });
}

function drawSection(svg, pipe, units) {
  const { left, right, joint, axis, radius } = SECTION;
  const scale = (2 * radius) / pipe.od;
  const inner = (pipe.bore / 2) * scale;
  addShape(svg, "rect", { class: "water", x: left, y: axis - inner, width: right - left, height: 2 * inner });
  for (const side of [-1, 1]) drawWall(svg, pipe, SECTION, axis + side * inner, side, scale);
  addShape(svg, "path", { class: "centre-line", d: `M${left + 40} ${axis}H${right}` });
  addShape(svg, "path", { class: "flow", d: `M${joint - 22} ${axis + 18}h44m-8 -5l8 5l-8 5` });
  drawDimension(svg, left - 12, axis - radius, axis + radius, `OD ${units.size(pipe.od)}`);
  drawDimension(svg, left + 30, axis - inner, axis + inner, `d ${units.size(pipe.bore)}`);

  // A ring marks the part that the detail enlarges.
  const depth = (pipe.wall + pipe.beadHeight) * scale;
  const [middle, ring] = [axis - radius + depth / 2, Math.max(depth, pipe.beadWidth * scale) * 0.6 + 6];
  addShape(svg, "circle", { class: "dimension", cx: joint, cy: middle, r: ring });
  addShape(svg, "path", { class: "dimension", d: `M${joint + ring} ${middle}L${DETAIL.left} ${DETAIL.top + 12}` });
}

function drawDetail(svg, pipe, units) {
  const { left, right, top, size } = DETAIL;
  const measured = measuredBead(pipe);
  const [height, width] = [measured?.height ?? pipe.beadHeight, measured?.width ?? pipe.beadWidth];
  const scale = size / Math.max(pipe.wall, pipe.beadWidth * 0.8, width * 0.8, height);
  const [joint, surface] = [(left + right) / 2, top + pipe.wall * scale];
  addShape(svg, "rect", { class: "water", x: left, y: surface, width: right - left, height: top + 2 * size - surface });
  drawWall(svg, pipe, { left, right, joint }, surface, -1, scale);
  if (measured) addShape(svg, "path", { class: "measured-bead", d: beadOutline(height, width, joint, surface, -1, scale) });
  drawLeader(svg, right - 8, top + 6, ["Wall", `e ${units.size(pipe.wall)}`]);
  const sizes = { "height h": pipe.beadHeight, "width b": pipe.beadWidth, "bore d0": pipe.bore - 2 * pipe.beadHeight };
  const lines = Object.entries(sizes).map(([name, mm]) => `${name} ${units.size(mm)}`);
  drawLeader(svg, joint + (pipe.beadWidth / 2) * scale, surface + 0.5 * pipe.beadHeight * scale, ["Typical bead", ...lines]);
}

/** Say what the dashed outline in the detail stands for. */
function measuredBeadText(pipe, units) {
  const measured = measuredBead(pipe);
  if (!measured) return "";
  const sizes = [["h", measured.height], ["b", measured.width]].filter(([, mm]) => mm);
  const which = measured.count > 1 ? `the mean of ${counted(measured.count, "measured bead")}` : "the measured bead";
  return `Dashed: ${which}, with ${listed(sizes.map(([name, mm]) => `${name}${NO_BREAK}${units.size(mm)}`))}.`;
}

function drawJoint(svg, { line: { pipe }, units }) {
  svg.setAttribute("viewBox", `0 0 ${DRAWING.width} ${DRAWING.height}`);
  drawSection(svg, pipe, units);
  drawDetail(svg, pipe, units);
}
