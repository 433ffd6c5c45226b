// Shows the answer. Every part is written anew each time, so that none can be left stale.

const byId = (id) => document.getElementById(id);
const allOf = (selector) => [...document.querySelectorAll(selector)];

/** Make an HTML element. Its text is only ever text. */
function newElement(tag, text, properties = {}) {
  return Object.assign(document.createElement(tag), { textContent: text }, properties);
}

/** Fill in each result. `data-value` holds it unrounded, in the unit of its JSON key. */
function showResults(results, units) {
  for (const element of allOf("[data-result]")) {
    const { result, unit, scale, digits } = element.dataset;
    const value = results[result];
    if (Number.isFinite(value)) {
      element.dataset.value = value;
      element.textContent = figures(unit ? units.convert(value * scale, unit) : value * scale, Number(digits));
    } else {
      delete element.dataset.value;
      element.textContent = "–";
    }
  }
  for (const element of allOf("[data-symbol]")) element.textContent = units.symbol(element.dataset.symbol);
}

/** Show the parts whose `data-when` names a condition that holds, or with "!" one that does not. */
function showParts(conditions) {
  for (const element of allOf("[data-when]")) {
    const holds = (word) => Boolean(conditions[word.replace("!", "")]) !== word.startsWith("!");
    element.hidden = !element.dataset.when.split(" ").every(holds);
  }
}

function showNotes(id, notes) {
  const items = notes.map(({ kind, text }) => {
    const item = newElement("li", text);
    item.dataset.kind = kind;
    return item;
  });
  byId(id).replaceChildren(...items);
}

/** Say the question in one line, or else what keeps it from being answered. */
function headline({ line, fields, faulty, units }, entries) {
  if (!line) {
    const names = faulty.map((name) => `the ${TABLES.fields[name]?.label.toLowerCase() ?? { size: "size", sdr: "wall" }[name]}`);
    return `No answer yet: check ${listed([...(entries.strays.length ? ["the link"] : []), ...names])}.`;
  }
  const text = (name) => fieldText(fields[name].value, TABLES.fields[name], units.name);
  const joints = counted(line.joints, "joint");
  return `${pipeName(line.pipe)}, ${text("length")} with ${joints}, ${text("flow")} at ${text("temperature")}`;
}

/** List the inputs, and the command that repeats the calculation, for the printed sheet. */
function showInputs(question, entries, results) {
  const { line, fields, units } = question;
  // Each term of pumping is listed if a result that rests on it is shown.
  const isUsed = (name) =>
    !PUMPING_FIELDS.includes(name) || (["hours", "efficiency"].includes(name) ? "power_w" : "present_cost") in results;
  const marked = (name, text) => (fields[name]?.isDefault || entries.example.includes(name) ? `${text} (assumed)` : text);
  const rows = [];
  if (line) {
    rows.push(["Pipe", marked("pipe", pipeName(line.pipe))]);
    for (const name of activeFields(entries).filter(isUsed)) {
      const rules = TABLES.fields[name];
      const { value, isDefault } = fields[name];
      const text = fieldText(value, rules, units.name, isDefault ? 3 : 6) + rules.per;
      rows.push([rules.label, marked(name, text)]);
    }
  }
  const items = rows.map(([term, value]) => {
    const item = newElement("div", "");
    item.append(newElement("dt", term), newElement("dd", value));
    return item;
  });
  byId("inputs").replaceChildren(...items);
  const flags = line ? flagsOf(entries, question).filter(([name]) => isUsed(name)) : [];
  // The command gives the energy only with a price.
  if (isUsed("hours") && !isUsed("price")) flags.push(["price", "0"]);
  const words = flags.flatMap(([name, text]) => [" ", newElement("span", `--${name} ${text}`)]);
  byId("flags")?.replaceChildren(...words.slice(1));
}

/** Tabulate ζ with and without the page's own data, for each pipe that they are of, and for this one. */
function showOwnData({ line }, results) {
  const pipes = line?.joints ? [...new Set([line.pipe, ...PIPES_WITH_DATA])].filter((pipe) => pipe.evidence.length) : [];
  const rows = pipes.map((pipe) => {
    const re = reynolds(line.water, pipe, results.velocity_m_s);
    const losses = [pipe.shippedTable, pipe.table].map((table) => jointLoss({ table }, re));
    const cells = [
      creditText(pipe.evidence),
      ...losses.map(({ zeta, low, high }) => `${figures(zeta)} (${figures(low, 2)}${NO_BREAK}to${NO_BREAK}${figures(high, 2)})`),
      losses.map(({ low, high }) => figures(high / low, 2)).join(" → "),
    ];
    const row = newElement("tr", "", { className: pipe === line.pipe ? "total" : "" });
    row.append(newElement("th", pipeName(pipe), { scope: "row" }), ...cells.map((text) => newElement("td", text)));
    return row;
  });
  byId("own-data").replaceChildren(...rows);
}

/** Give the gist of the answer and of its warnings, which on a phone stays in sight. */
function showSummary(question, entries, { total_m: total, joints_m: joints }, warnings) {
  const { line, units } = question;
  const answer = line ? `Total head ${units.text(total, "m")}, of which joints ${units.text(joints, "m")}` : headline(question, entries);
  const gists = [...new Set(warnings.map(({ gist }) => gist))];
  byId("summary").replaceChildren(answer, ...(gists.length ? [newElement("strong", ` Warning: ${gists.join("; ")}.`)] : []));
}

function showAnswer(question, entries, results, warnings) {
  const { line, units } = question;
  showNotes("warnings", warnings);
  showNotes("extrapolations", line ? extrapolationsOf(question, results) : []);
  showNotes("assumptions", line ? assumptionsOf(question, results) : []);
  const pictures = { "size-chart": drawSizes, "curve-chart": drawSystemCurve, "joint-drawing": drawJoint };
  for (const [id, draw] of Object.entries(pictures)) {
    byId(id).replaceChildren();
    if (line) draw(byId(id), question, results);
  }
  showResults(results, units);
  showInputs(question, entries, results);
  showOwnData(question, results);
  showParts({
    us: units.name === "us",
    ownData: byId("own-data").children.length,
    answered: line,
    example: entries.isExample,
    jointless: line?.joints === 0,
    lifted: line?.staticHead,
    slow: results.re < LIMITS.turbulentRe,
    priced: "present_cost" in results,
    pumping: question.pumping,
    warned: warnings.length,
    extrapolated: byId("extrapolations").children.length,
    tested: line?.joints && line.pipe.evidence.length,
    ...Object.fromEntries(TABLES.evidence.map((record) => [`${evidenceMark(record).shape}Marks`, true])),
    informedSizes: byId("size-chart").querySelector(".informed"),
    otherSdr: line && line.pipe.sdr !== MEASURED_SDR,
  });
  const ratio = (sdr) => (line ? `${ratioName(line.pipe.series)} ${sdr}` : "");
  byId("own-series").textContent = ratio(line?.pipe.sdr) || "Estimate";
  byId("measured-series").textContent = ratio(MEASURED_SDR);
  byId("own-tests").textContent = line ? evidenceText(line.pipe.evidence) : "";
  byId("own-bead").textContent = line ? measuredBeadText(line.pipe, units) : "";
  byId("headline").textContent = headline(question, entries);
  showSummary(question, entries, results, warnings);
  document.title = `${line ? `${pipeName(line.pipe)}: ` : ""}Weld bead loss calculator`;
}
