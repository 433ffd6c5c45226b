// What an answer says beside its numbers: warnings, extrapolations and assumptions.
// A note has a `kind` and a `text`. A warning also has a `gist`, for the pinned result, and its `causes`.

const FLOW_CAUSES = ["flow", "size", "sdr"];
const WARNINGS = {
  laminar: { gist: "laminar flow", causes: [...FLOW_CAUSES, "temperature"] },
  transitional: { gist: "transitional flow", causes: [...FLOW_CAUSES, "temperature"] },
  unsupported: { gist: "ζ is not known at this Re", causes: [...FLOW_CAUSES, "temperature"] },
  fast: { gist: "very high velocity", causes: FLOW_CAUSES },
  cavitation: { gist: "the beads may cavitate", causes: FLOW_CAUSES },
  close: { gist: "closely spaced joints", causes: ["spacing", "joints", "length", "size"] },
  "one-section": { gist: "no joint", causes: ["spacing", "length"] },
  rating: { gist: "pressure above the pipe's rating", causes: ["sdr", "static-head", "flow", "length", "size"] },
  gravity: { gist: "the cost is overstated", causes: ["static-head"] },
  untested: { gist: "no data of this size", causes: ["size", "sdr"] },
  made: { gist: "this page's data need a look" },
};

/** Write a pressure [kPa] in the unit of pipes' ratings. */
function pressureClass(kPa, units) {
  return units.name === "si" ? `${plain(kPa / 100, 3)}${NO_BREAK}bar` : units.text(kPa, "kPa");
}

/** Say a pipe's rating in its usual grade, as in "16 bar in PE 100". */
function ratingText(pipe, units) {
  const { grade, kPa } = TABLES.ratings[pipe.series];
  return `${pressureClass(kPa[pipe.sdr], units)} in ${grade}`;
}

function warningsOf({ line, fields, units }, results) {
  const { pipe, joints } = line;
  const { re, velocity_m_s: velocity } = results;
  const notes = Object.entries(fields)
    .filter(([, field]) => field.doubt && !field.problem)
    .map(([name, { doubt }]) => [TABLES.fields[name].label, doubt])
    .map(([label, doubt]) => ({ kind: "unusual", text: `${label}: ${doubt}`, gist: `unusual ${label.toLowerCase()}` }));
  const say = (kind, applies, text) => applies && notes.push({ kind, text, ...WARNINGS[kind] });
  const atRe = `(Re${NO_BREAK}${figures(re)})`;
  const speed = (value) => units.text(value, "m/s", 2);

  say("laminar", re < LIMITS.laminarRe, `The flow is laminar ${atRe}, so λ is 64/Re. If that is a surprise, check the flow.`);
  say(
    "transitional",
    re >= LIMITS.laminarRe && re < LIMITS.turbulentRe,
    `The flow is transitional ${atRe}. λ is interpolated between the laminar and the turbulent law, and is uncertain.`,
  );
  say(
    "unsupported",
    joints && re < LIMITS.turbulentRe,
    `ζ is known only from Re ${LIMITS.turbulentRe} up. That value is used, and the true loss may be higher.`,
  );
  say("fast", velocity > LIMITS.usualVelocity, `The velocity reaches ${speed(velocity)}. Check the flow and the size.`);
  say(
    "cavitation",
    joints && velocity > LIMITS.cavitationVelocity,
    `At ${speed(velocity)} the beads may cavitate, which ζ does not cover. ` +
      `In the laboratory it was heard above ${speed(LIMITS.cavitationVelocity)}.`,
  );
  say(
    "close",
    joints > 1 && line.length / joints < (LIMITS.tapSpanBores * pipe.bore) / 1e3,
    `The joints are under ${LIMITS.tapSpanBores} pipe diameters apart, so their losses may not add up.`,
  );
  say("one-section", !joints && fields.spacing, "The line fits in one section, so it has no joint.");
  const inlet = results.total_pa / 1e3;
  say(
    "rating",
    // Ratings are rounded, hence the margin.
    inlet > 1.02 * TABLES.ratings[pipe.series].kPa[pipe.sdr],
    `The inlet needs at least ${pressureClass(inlet, units)}, but this pipe is rated for ${ratingText(pipe, units)}.`,
  );
  say(
    "gravity",
    "power_w" in results && results.total_pa < results.joints_pa,
    "Without beads, gravity alone drives this flow. The pumping cost is overstated.",
  );
  const bores = [...new Set(choicesOf(TABLES.evidence, "bore").map(units.size))];
  const which = bores.length > 4 ? `${bores[0]} to ${bores.at(-1)}` : listed(bores);
  say(
    "untested",
    joints && TABLES.hasMeasuredTable && !pipe.evidence.length,
    `This page's own data count little for this size. They are for other pipes, with a bore of ${which}.`,
  );
  for (const text of TABLES.made.warnings) say("made", true, `When this page was made: ${convertedNote(text, units)}`);
  return notes;
}

/** Say which of a joint's ratios lie outside a range, as in "the bead is lower (…)". */
function departures(pipe, re, range) {
  const heights = range.d0.map((ratio) => (1 - ratio) / 2).reverse();
  const percent = (ratio) => `${figures(100 * ratio, 2)}${NO_BREAK}%`;
  const compared = (value, [low, high], words, write, ofWhat = "") =>
    (value < low || value > high) &&
    `${words[Number(value > high)]} (${write(value)}${ofWhat}, against ${write(low)} to ${write(high)})`;
  const ofBore = " of the bore";
  return [
    compared(pipe.beadHeight / pipe.bore, heights, ["the bead is lower", "the bead is higher"], percent, ofBore),
    compared(pipe.beadWidth / pipe.bore, range.b, ["the bead is narrower", "the bead is wider"], percent, ofBore),
    compared(re, range.re, ["Re is lower", "Re is higher"], figures),
  ].filter(Boolean);
}

/** Put into words each range that this joint lies outside. A tested size is among the measured ones. */
function extrapolationsOf({ line: { pipe }, units }, results) {
  const [thinnest, thickest] = TABLES.ranges.walls;
  const sources = { measured: "the measured joints", cfd: "the CFD cases" };
  const textOf = (kind) => {
    if (kind === "walls") {
      const range = `${units.size(thinnest)} to ${units.size(thickest)}`;
      const side = pipe.wall > thickest ? "thicker" : "thinner";
      return `The bead's size is estimated for a wall ${side} than in the published tests (${units.size(pipe.wall)}, against ${range}).`;
    }
    const found = kind in sources ? departures(pipe, results.re, TABLES.ranges[kind]) : [];
    return found.length ? `Compared with ${sources[kind]}, ${listed(found)}.` : `Here ${TABLES.zeta.extrapolations[kind]}.`;
  };
  const kinds = results.outside.filter((kind) => kind === "cfd" || !testsOf(pipe).length);
  return kinds.map((kind) => ({ kind, text: textOf(kind) }));
}

function assumptionsOf({ line, fields, units, example }, results) {
  const taken = (name) => fieldText(fields[name].value, TABLES.fields[name], units.name, 3);
  const notes = [];
  const say = (kind, applies, text) => applies && notes.push({ kind, text });
  const kept = example.filter((name) => name === "pipe" || name in fields);
  const labels = kept.map((name) => TABLES.fields[name]?.label.toLowerCase() ?? name);
  say("example", kept.length, `Left as in the page's example: ${listed(labels)}.`);
  say("temperature", fields.temperature.isDefault, `The water is at ${taken("temperature")}.`);
  say("roughness", fields.roughness.isDefault, `The wall has the roughness of new plastic pipe, ${taken("roughness")}.`);
  say("static-head", fields["static-head"].isDefault, "The line ends at the level at which it starts.");
  say("wall", true, "The wall is the least that the standard allows, so a real bore is a little smaller.");
  const measured = measuredBead(line.pipe);
  const beadSize = measured
    ? "The beads are like those measured in this size, which ζ weighs with the wall's typical bead."
    : "A bead's size is estimated from the wall.";
  say("bead", line.joints, `The joints are aligned, and their beads are left in. ${beadSize}`);
  const tested = choicesOf(testsOf(line.pipe), "re").map((re) => figures(re, 2));
  const reynoldsNumbers = [...new Set([tested[0], tested.at(-1)])].join(" to ");
  say("tested", line.joints && tested.length, `The welds are made like those that were tested in this size, at Re ${reynoldsNumbers}.`);
  say("fittings", true, "The line has no fittings, valves, deposits or trapped air.");
  if ("power_w" in results) {
    const terms = {
      hours: (text) => `${text} of pumping a year`,
      efficiency: (text) => `an efficiency of ${text}`,
      ...("present_cost" in results && {
        years: (text) => `a period of ${text}`,
        discount: (text) => `a discount rate of ${text}`,
      }),
    };
    const chosen = Object.keys(terms).filter((name) => fields[name].isDefault);
    const taking = chosen.length ? ` The figures are for ${listed(chosen.map((name) => terms[name](taken(name))))}.` : "";
    say("pumping", true, `De-beading removes the joints' whole loss, and the pump is chosen or slowed to match.${taking}`);
  }
  for (const text of TABLES.made.assumptions) say("made", true, convertedNote(text, units));
  return notes;
}
