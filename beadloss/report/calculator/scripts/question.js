// The user's entries, the address that holds them, and the checked question that they ask.
//
// An entry keeps its text and the unit of a bare number in it. A change of units therefore changes
// only what the form shows, and never rounds the question.

const EXAMPLE_PIPE = { od: 110, bore: 90 };
const EXAMPLE_VELOCITY = 1.9;
// The pipe counts as one entry here: whoever changes a part of it has looked at the rest.
const PIPE_FIELDS = ["series", "size", "sdr"];
const SERIES = ["od", "ips", "dips"];
// These fields concern only de-beading, so a fault in one leaves the losses standing.
const PUMPING_FIELDS = ["price", "hours", "efficiency", "years", "discount"];
// The upper edge of the Moody chart, as k/d.
const ROUGHEST = 0.05;
const INCH_FRACTIONS = { 0.25: "1/4", 0.5: "1/2", 0.75: "3/4" };

/** Write a size as catalogues do: 110, or 1-1/4. */
function sizeLabel(size) {
  const fraction = INCH_FRACTIONS[size % 1];
  return fraction ? [Math.floor(size) || "", fraction].filter(Boolean).join("-") : String(size);
}

function ratioName(series) {
  return series === "od" ? "SDR" : "DR";
}

function pipeName({ series, size, sdr }) {
  return `${series.toUpperCase()} ${sizeLabel(size)} ${ratioName(series)} ${sdr}`;
}

/** List the values that "size" or "sdr" takes among some pipes, in rising order. */
function choicesOf(pipes, key) {
  return [...new Set(pipes.map((pipe) => pipe[key]))].sort((a, b) => a - b);
}

function pipesOf(series) {
  return PIPES.filter((pipe) => pipe.series === series);
}

/** Find the size or SDR that a text names, such as "110", "1-1/4", "SDR11" or "13,6". */
function catalogueNumber(entries, key) {
  const [prefix, unit] =
    key === "sdr" ? ["s?dr", ""] : [entries.series, entries.series === "od" ? "mm" : "in"];
  const around = new RegExp(`^${prefix} ?| ?${unit}$`, "gi");
  const text = entries[key].trim().replace(around, "").replace(/,(?=\d\d?$)/, ".");
  const named = (value) => (/^[\d.]+$/.test(text) ? Number(text) === value : text === sizeLabel(value));
  return choicesOf(pipesOf(entries.series), key).find(named);
}

/** Give the parts of the example's address. A page with data of its own opens on their size. */
function exampleParts() {
  const pipe = PIPES_WITH_DATA[0] ?? nearestPipe(PIPES, EXAMPLE_PIPE);
  const flow = plain(EXAMPLE_VELOCITY / meanVelocity(pipe, 1), 2);
  const line = `length=800&spacing=${pipe.od < 300 ? 6 : 12}&flow=${flow}&temperature=10`;
  const parts = `${line}&price=0.2&hours=4000`.split("&");
  const names = ["pipe", ...parts.map((part) => part.split("=")[0])];
  return [`${pipe.series}=${pipe.size}`, `sdr=${pipe.sdr}`, ...parts, `example=${names}`];
}

function decoded(text) {
  try {
    return decodeURIComponent(text);
  } catch {
    // A per cent sign that stands for itself, as in efficiency=70%.
    return text;
  }
}

/**
 * Read the entries from the part of an address after its #. With no question there, they are the
 * example. `strays` are the parts that the page cannot honour, each with the reason. `example` names
 * the entries that are still the example's, and `edited` the others, the latest first.
 */
function entriesFromAddress(address) {
  const given = address.replace(/^#/, "").split("&").filter(Boolean);
  const isExample = given.every((part) => part.startsWith("units="));
  const entries = { series: "od", size: "", sdr: "", counting: "spacing", units: "si", isExample };
  Object.assign(entries, { strays: [], example: [], edited: [] });
  entries.typed = Object.fromEntries(Object.keys(TABLES.fields).map((name) => [name, { text: "", unit: "" }]));
  const taken = new Map();
  for (const part of isExample ? [...exampleParts(), ...given] : given) {
    const [key, ...rest] = part.split("=");
    const [name, text] = [decoded(key), decoded(rest.join("="))];
    const subject = SERIES.includes(name) ? "size" : name === "dr" ? "sdr" : name === "joints" ? "spacing" : name;
    const stray = (reason) => entries.strays.push({ part, message: `${quoted(decoded(part))} ${reason}` });
    if (taken.has(subject)) {
      if (taken.get(subject) !== part) stray(`clashes with ${quoted(decoded(taken.get(subject)))}.`);
      continue;
    }
    if (SERIES.includes(name)) Object.assign(entries, { series: name, size: text });
    else if (subject === "sdr") entries.sdr = text;
    else if (Object.hasOwn(TABLES.fields, name)) entries.typed[name].text = text;
    else if (name === "example") entries.example = text.split(",");
    else if (name === "units" && /^(si|us)$/i.test(text)) entries.units = text.toLowerCase();
    else {
      stray(name === "units" ? "is neither si nor us." : "is not an input of this page.");
      continue;
    }
    if (name === "joints") entries.counting = name;
    taken.set(subject, part);
  }
  entries.example = entries.example.filter((name) => name === "pipe" || taken.has(name));
  // A US number stands bare in its field, and has its unit only in the address. So it confirms nothing.
  for (const [name, { shownIn }] of Object.entries(TABLES.fields)) {
    const [, text, unit] = /^([-\d.,e]+)(\D+)$/.exec(entries.typed[name].text) ?? [];
    if (entries.units === "us" && unit === shownIn.us && unit !== shownIn.si) entries.typed[name] = { text, unit };
  }
  return entries;
}

/** List the fields in use. The joints are given by a section length or by a count, not both. */
function activeFields(entries) {
  const unused = entries.counting === "spacing" ? "joints" : "spacing";
  return Object.keys(TABLES.fields).filter((name) => name !== unused);
}

/** Read one field: its `value`, or its `problem`, and a `doubt` if the value is unusual. */
function readField(entries, name) {
  const rules = TABLES.fields[name];
  const { text, unit } = entries.typed[name];
  if (!text.trim()) {
    if (rules.default !== null || rules.optional) return { value: rules.default, isDefault: true };
    return { problem: `Enter the ${rules.label.toLowerCase()}.` };
  }
  const read = readNumber(text, rules, unit);
  if (read.problem) return read;
  const shown = (value) => fieldText(value, rules, entries.units);
  const problem = brokenRule(read.value, rules, shown);
  const [low, high] = rules.usual;
  if (problem || read.isConfirmed || read.value === 0 || (low <= read.value && read.value <= high)) {
    return { ...read, problem };
  }
  const confirmed = fieldText(read.value, rules, entries.units, 6);
  const wayOut = rules.shownIn.si === "%" ? "It is in per cent." : `If you mean it, type “${confirmed}”.`;
  return { ...read, wayOut, doubt: `${shown(read.value)} is unusually ${read.value < low ? "low" : "high"}.` };
}

function brokenRule(value, { sign, whole, limits, sizes }, shown) {
  if (sign === "positive" && value <= 0) return "It must be above 0.";
  if (sign === "not negative" && value < 0) return "It must be 0 or more.";
  if (limits && (value < limits[0] || value > limits[1])) {
    return `It must be from ${shown(limits[0])} to ${shown(limits[1])}.`;
  }
  if (Math.abs(value) > sizes[1] || (sign !== "any" && value > 0 && value < sizes[0])) {
    return "This is out of all proportion. Check its unit.";
  }
  return whole && !Number.isInteger(value) ? "It must be a whole number." : undefined;
}

/** Find the chosen pipe, or say which of its two fields is at fault. */
function readPipe(entries) {
  const { series } = entries;
  const [size, sdr] = ["size", "sdr"].map((key) => catalogueNumber(entries, key));
  const missing = (key, name) =>
    entries[key] ? `There is no ${name} ${quoted(entries[key])} here. Choose one.` : "Choose one.";
  const fields = {
    size: { value: size, problem: size ? undefined : missing("size", series.toUpperCase()) },
    sdr: { value: sdr, problem: sdr ? undefined : missing("sdr", ratioName(series)) },
  };
  const ofSize = pipesOf(series).filter((pipe) => pipe.size === size);
  const pipe = ofSize.find((each) => each.sdr === sdr);
  if (size && sdr && !pipe) {
    const made = `${ratioName(series)} ${listed(choicesOf(ofSize, "sdr"))}`;
    fields.sdr.problem = `${pipeName({ series, size, sdr })} is not in the catalogue. This size comes in ${made}.`;
  }
  return { pipe, fields };
}

/** Count the joints between sections. A sliver left by rounding is not another section. */
function jointCount(length, spacing) {
  return Math.max(0, Math.ceil(length / spacing - 1e-3) - 1);
}

function meanVelocity(pipe, flowLitres) {
  return flowLitres / 1e3 / ((Math.PI / 4) * (pipe.bore / 1e3) ** 2);
}

/** Give a problem to each field whose value, though sound alone, lies beyond the tables. */
function checkTogether(pipe, fields, units) {
  const sound = (name) => fields[name] && !fields[name].problem;
  if (pipe && sound("flow")) {
    const velocity = meanVelocity(pipe, fields.flow.value);
    if (velocity > LIMITS.highestVelocity) {
      const [reached, most] = [velocity, LIMITS.highestVelocity].map((each) => units.text(each, "m/s"));
      fields.flow.problem = `That is ${reached} in this pipe, and the page reaches ${most}. Check the flow and the size.`;
    }
  }
  if (pipe && sound("roughness") && fields.roughness.value > ROUGHEST * pipe.bore) {
    fields.roughness.problem = `It must be under ${100 * ROUGHEST} % of the bore. Is it in another unit, or a C factor?`;
  }
  if (sound("length") && sound("spacing")) {
    if (jointCount(fields.length.value, fields.spacing.value) > TABLES.fields.joints.limits[1]) {
      fields.spacing.problem = "That makes more joints than any line has. Check both lengths.";
    }
  }
}

/**
 * Check the entries. The result has each field as it was read, the `line` if its fields are all
 * sound, and the terms of `pumping` if those are. Values are in their flags' units.
 */
function readQuestion(entries) {
  const units = unitSystem(entries.units);
  const { pipe, fields } = readPipe(entries);
  for (const name of activeFields(entries)) fields[name] = readField(entries, name);
  checkTogether(pipe, fields, units);

  const faulty = Object.keys(fields).filter((name) => fields[name].problem);
  const value = (name) => fields[name].value;
  const question = { pipe, fields, faulty, units, example: entries.example, line: null, pumping: null };
  if (entries.strays.length || faulty.some((name) => !PUMPING_FIELDS.includes(name))) return question;
  question.line = {
    pipe,
    length: value("length"),
    joints: fields.joints ? value("joints") : jointCount(value("length"), value("spacing")),
    flow: value("flow"),
    water: waterAt(value("temperature")),
    staticHead: value("static-head"),
    roughness: value("roughness"),
  };
  if (!faulty.length) question.pumping = Object.fromEntries(PUMPING_FIELDS.map((name) => [name, value(name)]));
  return question;
}

/** List the question as the flags of `beadloss pipeline`, each with its value. */
function flagsOf(entries, { fields }) {
  const catalogued = (key) => String(fields[key].value ?? entries[key]);
  // An empty count still says how the joints are given.
  const isGiven = (name) => fields[name].written || name === "joints";
  return [
    [entries.series, catalogued("size")],
    ["sdr", catalogued("sdr")],
    ...activeFields(entries).filter(isGiven).map((name) => [name, fields[name].written ?? ""]),
    ...(entries.units === "us" ? [["units", "us"]] : []),
  ];
}

function addressOf(entries, question) {
  const encoded = (text) => new URLSearchParams([["", text]]).toString().slice(1).replaceAll("+", "%20");
  const parts = flagsOf(entries, question).map(([name, text]) => `${name}=${encoded(text).replaceAll("%2F", "/")}`);
  if (entries.example.length) parts.push(`example=${entries.example}`);
  return `#${[...parts, ...entries.strays.map(({ part }) => part)].join("&")}`;
}
