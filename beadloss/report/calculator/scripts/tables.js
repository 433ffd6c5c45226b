// Reads the tables that Python made. The page knows nothing else of water, friction or ζ.

const TABLES = JSON.parse(document.getElementById("tables").textContent);
const LIMITS = TABLES.constants;

/** Read a list of whole numbers, as `packed` in packing.py wrote it. */
function unpacked(text) {
  const { alphabet } = TABLES.zeta;
  const half = alphabet.length / 2;
  const values = [];
  let [value, number, scale] = [0, 0, 1];
  for (const character of text) {
    const code = alphabet.indexOf(character);
    number += (code % half) * scale;
    scale *= half;
    if (code < half) {
      value += number % 2 ? -(number + 1) / 2 : number / 2;
      values.push(value);
      [number, scale] = [0, 1];
    }
  }
  return values;
}

/** Find the panel of an axis that holds x, and the Lagrange weight of each of its nodes. */
function locate({ nodes, degrees }, x) {
  let [panel, first] = [0, 0];
  while (panel < degrees.length - 1 && x > nodes[first + degrees[panel]]) first += degrees[panel++];
  const own = nodes.slice(first, first + degrees[panel] + 1);
  const weights = own.map((node) =>
    own.reduce((weight, other) => (other === node ? weight : (weight * (x - other)) / (node - other)), 1),
  );
  return { panel, first, weights };
}

/** Interpolate at a point. The values are in one list, with the last axis running fastest. */
function interpolate(axes, values, point) {
  const places = axes.map((axis, index) => locate(axis, point[index]));
  const along = (depth, offset) => {
    if (depth === axes.length) return values[offset];
    const { first, weights } = places[depth];
    const start = offset * axes[depth].nodes.length + first;
    return weights.reduce((sum, weight, index) => sum + weight * along(depth + 1, start + index), 0);
  };
  return along(0, 0);
}

/** Look up water's density [kg/m³] and viscosity [Pa s]. */
function waterAt(celsius) {
  const { axes, density, logViscosity } = TABLES.water;
  return {
    density: interpolate(axes, density, [celsius]),
    viscosity: Math.exp(interpolate(axes, logViscosity, [celsius])),
  };
}

/** Look up Darcy's λ for a roughness k/d. */
function frictionFactor(re, relativeRoughness) {
  const { axes, logFactor, roughnessOffset } = TABLES.friction;
  const point = [Math.log(re), Math.log(relativeRoughness + roughnessOffset)];
  return Math.exp(interpolate(axes, logFactor, point));
}

/** Find the k/d that gives this λ, by bisection. Null if no roughness in the table does. */
function roughnessForFactor(re, factor) {
  let [low, high] = [0, Math.exp(TABLES.friction.axes[1].nodes.at(-1))];
  if (frictionFactor(re, high) < factor) return null;
  if (frictionFactor(re, low) >= factor) return 0;
  for (let step = 0; step < 60; step++) {
    const middle = (low + high) / 2;
    if (frictionFactor(re, middle) < factor) low = middle;
    else high = middle;
  }
  return low;
}

/** Look up the Hazen-Williams C that loses as much as λ, in a bore [m] at a velocity [m/s]. */
function cFactor(factor, bore, velocity) {
  const { axes, logC } = TABLES.cFactor;
  return Math.exp(interpolate(axes, logC, [factor, bore, velocity].map(Math.log)));
}

/**
 * The catalogue. Each pipe has its sizes in mm, the records of its size, and its `table` of ζ over
 * ln Re. One with records also has the `shippedTable`, which is without them.
 */
const PIPES = (() => {
  const logarithms = (text) => unpacked(text).map((steps) => steps * TABLES.zeta.logStep);
  const averagings = TABLES.zeta.averagings.map(logarithms);
  const tableOf = (stored) => ({
    axis: { nodes: logarithms(stored.re), degrees: unpacked(stored.degrees) },
    zeta: logarithms(stored.zeta),
    low: logarithms(stored.low),
    high: logarithms(stored.high),
    averaging: unpacked(stored.averaging).map((index) => averagings[index]),
    outside: unpacked(stored.outside),
  });
  return TABLES.zeta.pipes.map((row, place) => {
    const stored = Object.fromEntries(TABLES.zeta.columns.map((name, index) => [name, row[index]]));
    const [od, wall, bore, beadHeight, beadWidth] = stored.mm;
    const { series, size, sdr } = stored;
    const evidence = stored.evidence.map((index) => TABLES.evidence[index]);
    const shippedTable = evidence.length ? tableOf(TABLES.zeta.shipped[place]) : null;
    return { series, size, sdr, evidence, od, wall, bore, beadHeight, beadWidth, table: tableOf(stored), shippedTable };
  });
})();

/**
 * Look up a joint's ζ, the 90 % limits of one weld, those of the mean of `count` welds, and the
 * ranges that it lies outside. Below turbulent flow it takes the lowest turbulent value.
 */
function jointLoss({ table }, re, count = 1) {
  const logRe = Math.log(Math.max(re, LIMITS.turbulentRe));
  const at = (values) => Math.exp(interpolate([table.axis], values, [logRe]));
  const zeta = at(table.zeta);
  const [low, high] = [zeta * at(table.low), zeta * at(table.high)];

  const counts = TABLES.zeta.jointCounts;
  const axes = [table.axis, { nodes: counts.map((each) => 1 / each), degrees: [counts.length - 1] }];
  const averaging = (start) => {
    const values = table.averaging.flatMap((row) => row.slice(start, start + counts.length));
    return Math.exp(interpolate(axes, values, [logRe, 1 / count]));
  };
  const bits = table.outside[locate(table.axis, logRe).panel];
  return {
    zeta,
    low,
    high,
    meanLow: low * averaging(0),
    meanHigh: high * averaging(counts.length),
    outside: Object.keys(TABLES.zeta.extrapolations).filter((_, bit) => bits & (1 << bit)),
  };
}
