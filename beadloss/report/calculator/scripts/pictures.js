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
      .map((each) => ({ od: each.od, pipe: each, ...lossOf(each) }));
  const points = (rows, key) => rows.map((row) => [across(row.od), row[key]]);
  const own = series(pipe.sdr);
  const measuredSeries = pipe.sdr === MEASURED_SDR ? [] : series(MEASURED_SDR);
  const marks = TABLES.evidence.map((record) => ({ od: record.od, ...evidenceMark(record) }));

  const rows = [...own, ...measuredSeries, ...TABLES.measuredJoints, ...marks];
  const zetas = [...rows.flatMap((row) => row.limits ?? row.zeta ?? []), ...own.flatMap((row) => [row.low, row.high])];
  const chart = drawChart(
    svg,
    logAxis(rows.map((row) => across(row.od)), `Outside diameter [${units.symbol("mm")}]`),
    logAxis(zetas, "ζ of one joint"),
  );
  // A size with data of its own stands apart, since a curve through it would mislead on its neighbours.
  const trend = (sizes, key) => points(sizes.filter((row) => !row.pipe.evidence.length), key);
  chart.band(trend(own, "low"), trend(own, "high"));
  if (measuredSeries.length) chart.line("reference", trend(measuredSeries, "zeta"));
  chart.line("estimate", trend(own, "zeta"));
  for (const row of own.filter((each) => each.pipe.evidence.length && each.pipe !== pipe)) {
    chart.line("estimate", [...points([row], "low"), ...points([row], "high")]);
    chart.mark("informed", points([row], "zeta")[0], `${pipeName(row.pipe)}: ζ = ${figures(row.zeta)}`);
  }
  for (const record of TABLES.measuredJoints) {
    chart.mark("measured", [across(record.od), record.zeta], evidenceMark(record).title);
  }
  const { zeta, low, high } = lossOf(pipe);
  const at = across(pipe.od);
  chart.line("whisker", [[at, low], [at, high]]);
  // The chosen pipe's mark is the larger, so that it still shows behind a test of its size.
  chart.mark("chosen", [at, zeta], `${pipeName(pipe)}: ζ = ${figures(zeta)}`, pipe.evidence.length ? 7 : 5);
  for (const mark of marks) {
    if (mark.limits) chart.line("error-bar", mark.limits.map((limit) => [across(mark.od), limit]));
    chart.symbol(mark.shape, [across(mark.od), mark.zeta], mark.title);
  }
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
