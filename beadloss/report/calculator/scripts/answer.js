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
  const items = notes.map(([kind, text]) => {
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
  const priced = "present_cost" in results;
  const isUsed = (name) => priced || !PUMPING_FIELDS.includes(name);
  const rows = [];
  if (line) {
    rows.push(["Pipe", pipeName(line.pipe)]);
    for (const name of activeFields(entries).filter(isUsed)) {
      const rules = TABLES.fields[name];
      const { value, isDefault } = fields[name];
      const text = fieldText(value, rules, units.name, isDefault ? 3 : 6) + rules.per;
      rows.push([rules.label, isDefault ? `${text} (assumed)` : text]);
    }
  }
  const items = rows.map(([term, value]) => {
    const item = newElement("div", "");
    item.append(newElement("dt", term), newElement("dd", value));
    return item;
  });
  byId("inputs").replaceChildren(...items);
  const flags = line ? flagsOf(entries, question).filter(([name]) => isUsed(name)) : [];
  const words = flags.flatMap(([name, text]) => [" ", newElement("span", `--${name} ${text}`)]);
  byId("flags").replaceChildren(...words.slice(1));
}

function showAnswer(question, entries) {
  const { line, units } = question;
  const results = line ? resultsOf(question) : {};
  const notes = { warnings: warningsOf, extrapolations: extrapolationsOf, assumptions: assumptionsOf };
  for (const [id, notesOf] of Object.entries(notes)) showNotes(id, line ? notesOf(question, results) : []);
  const pictures = { "size-chart": drawSizes, "curve-chart": drawSystemCurve, "joint-drawing": drawJoint };
  for (const [id, draw] of Object.entries(pictures)) {
    byId(id).replaceChildren();
    if (line) draw(byId(id), question, results);
  }
  showResults(results, units);
  showInputs(question, entries, results);
  showParts({
    answered: line,
    example: entries.isExample,
    jointless: line?.joints === 0,
    lifted: line?.staticHead,
    slow: results.re < LIMITS.turbulentRe,
    priced: "present_cost" in results,
    pumping: question.pumping,
    warned: byId("warnings").children.length,
    extrapolated: results.outside?.length,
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
  byId("summary").textContent = line
    ? `Total head ${units.text(results.total_m, "m")}, of which joints ${units.text(results.joints_m, "m")}`
    : headline(question, entries);
  document.title = `${line ? `${pipeName(line.pipe)}: ` : ""}Weld bead loss calculator`;
}
