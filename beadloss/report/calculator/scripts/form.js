// Shows the entries in the form, with a message beside any field that needs one.

const FORM = byId("question");
const control = (name) => FORM.elements.namedItem(name);

/** Offer the sizes or SDRs of the series. A value that is none of them selects nothing. */
function showChoices(entries, key, label) {
  const chosen = catalogueNumber(entries, key);
  const options = choicesOf(pipesOf(entries.series), key).map((value) => new Option(label(value), value));
  control(key).replaceChildren(...(chosen ? [] : [new Option("Choose…", "")]), ...options);
  control(key).value = chosen ?? "";
}

function showPipeChoices(entries) {
  const { series } = entries;
  control("series").value = series;
  showChoices(entries, "size", (size) => (series === "od" ? `OD ${size} mm` : `${sizeLabel(size)} in`));
  showChoices(entries, "sdr", (sdr) => `${ratioName(series)} ${sdr}`);
}

/** Write every entry into its field, in the chosen units. Text that is no number stays as it is. */
function showEntries(entries) {
  showPipeChoices(entries);
  control("units").value = entries.units;
  control("counting").value = entries.counting;
  for (const [name, rules] of Object.entries(TABLES.fields)) {
    const { text, unit } = entries.typed[name];
    const shownIn = rules.shownIn[entries.units];
    const { value } = readNumber(text, rules, unit);
    const converted = (number, digits) => plain(inUnit(number, rules, shownIn), digits);
    control(name).value = value === undefined || unit === shownIn ? text : converted(value, 6);
    control(name).placeholder = rules.default === null ? "" : converted(rules.default, 3);
    if (shownIn) byId(`unit-${name}`).textContent = printedUnit(shownIn);
  }
}

function newButton(label, onClick) {
  return newElement("button", label, { type: "button", onclick: onClick });
}

/** Say beside each field what is wrong or how it was read. `choose` takes one of two readings. */
function showMessages({ pipe, fields, units }, entries, choose) {
  for (const name of ["spacing", "joints"]) control(name).closest(".field").hidden = name !== entries.counting;
  for (const name of ["size", "sdr", ...Object.keys(TABLES.fields)]) {
    const { problem, doubt, wayOut, reworded, value, readings = [] } = fields[name] ?? {};
    // A value from the address is already shown as it was read.
    const isAsTyped = reworded && control(name).value === entries.typed[name].text;
    const reading = isAsTyped ? `Read as ${fieldText(value, TABLES.fields[name], units.name)}.` : "";
    const message = byId(`message-${name}`);
    message.textContent = problem ?? (doubt ? `${doubt} ${wayOut}` : reading);
    message.className = `message ${problem ? "problem" : doubt ? "doubt" : ""}`;
    message.append(...readings.map(({ label, text }) => newButton(label, () => choose(name, text))));
    control(name).setAttribute("aria-invalid", Boolean(problem));
  }
  const facts = pipe && [`Bore ${units.size(pipe.bore)}, wall ${units.size(pipe.wall)}.`, `Rated for ${ratingText(pipe, units)}.`];
  byId("pipe-facts").textContent = facts?.join("\n") ?? "";
}

function showStrays({ strays }) {
  byId("link-problems").hidden = !strays.length;
  showNotes("strays", strays.map(({ message }) => ["stray", message]));
}

/** Move to another series, and to its pipe that is most like the present one. */
function changeSeries(entries, series) {
  const { pipe } = readPipe(entries);
  Object.assign(entries, { series, size: "", sdr: "" });
  if (!pipe) return;
  const gap = (other) => Math.abs(Math.log(other.od / pipe.od)) + Math.abs(Math.log(other.sdr / pipe.sdr));
  const nearest = pipesOf(series).reduce((best, other) => (gap(other) < gap(best) ? other : best));
  Object.assign(entries, { size: String(nearest.size), sdr: String(nearest.sdr) });
}

/** Take a changed control's value into the entries. */
function takeInput(entries, { name, value }) {
  if (name === "series") changeSeries(entries, value);
  else if (name in TABLES.fields) entries.typed[name] = { text: value, unit: TABLES.fields[name].shownIn[entries.units] };
  else entries[name] = value;
  if (name === "units") showEntries(entries);
  else entries.isExample = false;
  if (name === "series") showPipeChoices(entries);
}
