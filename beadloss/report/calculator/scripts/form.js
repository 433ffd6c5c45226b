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

function messagePart(className, text, buttons = []) {
  const part = newElement("span", text || "", { className });
  part.append(...buttons);
  return part;
}

/** Find the field beside which a warning stands: of its causes, the one that was changed last. */
function placeOf({ causes = [] }, entries) {
  const shown = causes.filter((name) => !control(name).closest(".field").hidden);
  return entries.edited.find((name) => shown.includes(name)) ?? shown[0];
}

/** Say how a field was read, wherever its text leaves room for doubt. */
function readingText(name, { value, reworded, readings = [] }, entries) {
  if (readings.length) return `Read as ${readings[0].label}. If the point marks thousands, choose`;
  // A value from the address is already shown as it was read.
  if (!reworded || control(name).value !== entries.typed[name].text) return "";
  const rules = TABLES.fields[name];
  return `Read as ${fieldText(value, rules, entries.units)}${rules.per}.`;
}

/** Say beside each field what is wrong or how it was read. `choose` takes one of two readings. */
function showMessages({ pipe, fields, units }, entries, warnings, choose) {
  for (const name of ["spacing", "joints"]) control(name).closest(".field").hidden = name !== entries.counting;
  for (const name of ["size", "sdr", ...Object.keys(TABLES.fields)]) {
    const field = fields[name] ?? {};
    const { problem, doubt, wayOut, value, readings = [] } = field;
    const isRead = value !== undefined;
    const buttons = readings.slice(isRead ? 1 : 0).map(({ label, text }) => newButton(label, () => choose(name, text)));
    const parts = [
      messagePart("problem", problem, isRead ? [] : buttons),
      messagePart(buttons.length ? "doubt" : "", isRead && readingText(name, field, entries), isRead ? buttons : []),
      messagePart("doubt", doubt && !problem && `${doubt} ${wayOut}`),
      ...warnings.filter((each) => placeOf(each, entries) === name).map(({ text }) => messagePart("doubt", text)),
    ];
    byId(`message-${name}`).replaceChildren(...parts.filter((part) => part.textContent));
    control(name).setAttribute("aria-invalid", Boolean(problem));
    control(name).classList.toggle("assumed", entries.example.includes(name));
  }
  const facts = pipe && [`Bore ${units.size(pipe.bore)}, wall ${units.size(pipe.wall)}.`, `Rated for ${ratingText(pipe, units)}.`];
  byId("pipe-facts").textContent = facts?.join("\n") ?? "";
}

function showStrays({ strays }) {
  byId("link-problems").hidden = !strays.length;
  showNotes("strays", strays.map(({ message }) => ({ kind: "stray", text: message })));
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
  entries.example = entries.example.filter((each) => each !== (PIPE_FIELDS.includes(name) ? "pipe" : name));
  entries.edited = [...new Set([name, ...entries.edited])];
  if (name === "series") showPipeChoices(entries);
}
