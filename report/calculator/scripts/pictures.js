// The two charts: ζ against pipe size, and the system curve.

// All the published joints are of this series.
const MEASURED_SDR = 11;
const CURVE_POINTS = 60;
const CURVE_REACH = 1.5;

/** Draw ζ of every size of the chosen SDR at the line's velocity, with the measured joints. */
function drawSizes(svg, { line: { pipe, water }, units }, results) {
  const across = (od) => units.convert(od, "mm");
  const lossOf = (each) => jointLoss(each, reynolds(water, each, results.velocity_m_s));
  const series = (sdr) =>
    pipesOf(pipe.series)
      .filter((each) => each.sdr === sdr)
      .map((each) => ({ od: each.od, ...lossOf(each) }));
  const points = (rows, key) => rows.map((row) => [across(row.od), row[key]]);
  const own = series(pipe.sdr);
  const measuredSeries = pipe.sdr === MEASURED_SDR ? [] : series(MEASURED_SDR);
  const welds = { measured: TABLES.measuredJoints, tested: TABLES.testedWelds.marks };

  const others = [...measuredSeries, ...welds.measured, ...welds.tested];
  const all = [...points(own, "low"), ...points(own, "high"), ...points(others, "zeta")];
  const chart = drawChart(
    svg,
    logAxis(all.map(([od]) => od), `Outside diameter [${units.symbol("mm")}]`),
    logAxis(all.map(([, zeta]) => zeta), "ζ of one joint"),
  );
  chart.band(points(own, "low"), points(own, "high"));
  if (measuredSeries.length) chart.line("reference", points(measuredSeries, "zeta"));
  chart.line("estimate", points(own, "zeta"));
  for (const [kind, marks] of Object.entries(welds)) {
    for (const { name, od, zeta } of marks) chart.mark(kind, [across(od), zeta], `${name}: ζ = ${plain(zeta, 3)}`);
  }
  const { zeta, low, high } = lossOf(pipe);
  const at = across(pipe.od);
  chart.line("whisker", [[at, low], [at, high]]);
  chart.mark("chosen", [at, zeta], `${pipeName(pipe)}: ζ = ${figures(zeta)}`, 5);
}

/** Draw the head that each flow needs, with and without the beads. */
function drawSystemCurve(svg, { line, units }, results) {
  const reach = Math.min(CURVE_REACH, LIMITS.highestVelocity / results.velocity_m_s);
  const flows = Array.from({ length: CURVE_POINTS }, (_, index) => (line.flow * reach * (index + 1)) / CURVE_POINTS);
  const rows = flows.map((flow) => lineLosses(line, flow));
  const point = (flow, head) => [units.convert(flow, "L/s"), units.convert(head, "m")];
  const curve = (head) => [point(0, line.staticHead), ...rows.map((row, index) => point(flows[index], head(row)))];
  const [lows, highs] = [curve((row) => row.total_low_m), curve((row) => row.total_high_m)];

  const heads = linearAxis(highs.map(([, head]) => head), `Head [${units.symbol("m")}]`);
  const chart = drawChart(svg, linearAxis(highs.map(([flow]) => flow), `Flow [${units.symbol("L/s")}]`), heads);
  chart.band(lows, highs);
  chart.line("reference", curve((row) => row.friction_m + row.static_m));
  chart.line("estimate", curve((row) => row.total_m));
  const cavitating = (line.flow * LIMITS.cavitationVelocity) / results.velocity_m_s;
  if (line.joints && cavitating < flows.at(-1)) {
    const ends = [heads.ticks[0], heads.ticks.at(-1)].map((head) => [units.convert(cavitating, "L/s"), head]);
    chart.line("threshold", ends);
    chart.label("remark", ends[1], `may cavitate above ${units.text(LIMITS.cavitationVelocity, "m/s", 2)}`);
  }
  const duty = point(line.flow, results.total_m);
  const text = `${units.text(results.total_m, "m")} at ${fieldText(line.flow, TABLES.fields.flow, units.name)}`;
  chart.line("whisker", [point(line.flow, results.total_low_m), point(line.flow, results.total_high_m)]);
  chart.mark("chosen", duty, text, 5);
  chart.label("callout", duty, text, true);
}
