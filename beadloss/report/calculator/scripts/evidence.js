// The data that this page was made with: tested welds, tested lines and measured beads.

/** Count records by kind, as in "2 tested welds and 1 tested line of 199 joints". */
function evidenceText(records) {
  const nouns = { weld: "tested weld", line: "tested line", limit: "upper limit", bead: "measured bead" };
  const parts = Object.entries(nouns).flatMap(([kind, noun]) => {
    const own = records.filter((record) => record.kind === kind);
    if (!own.length) return [];
    const joints = own.reduce((sum, record) => sum + (record.joints ?? 0), 0);
    return counted(own.length, noun) + (joints ? ` ${kind === "line" ? "of" : "from"} ${counted(joints, "joint")}` : "");
  });
  return listed(parts);
}

/** List the tests on which a pipe's ζ rests. It does not rest on a doubtful one, nor on an upper limit. */
function testsOf(pipe) {
  return pipe.evidence.filter(({ isSoundTest }) => isSoundTest);
}

/** Find the pipe, among these, that is most like a record's. */
function nearestPipe(pipes, { od, bore }) {
  const gap = (pipe) => Math.abs(pipe.od - od) + Math.abs(pipe.bore - bore);
  return pipes.reduce((best, other) => (gap(other) < gap(best) ? other : best));
}

/** List the pipes that the data are of. Others of nearly the same bore and wall share the data. */
const PIPES_WITH_DATA = (() => {
  const informed = PIPES.filter((pipe) => pipe.evidence.length);
  const records = new Set(informed.flatMap((pipe) => pipe.evidence));
  const own = (record) => nearestPipe(informed.filter((pipe) => pipe.evidence.includes(record)), record);
  return [...new Set(TABLES.evidence.filter((record) => records.has(record)).map(own))];
})();

/** Say whose some records are: their names, and their tables' sources or else the tables. */
function creditText(records) {
  const some = (key) => {
    const all = [...new Set(records.map(key).filter(Boolean))];
    return listed(all.length > 3 ? [...all.slice(0, 2), `${all.length - 2} more`] : all);
  };
  const from = some(({ source, file }) => source || file);
  return `${evidenceText(records)} (${some(({ name }) => name)})${from && `, from ${from}`}`;
}

/** Convert the SI values in a note from the making of the page. The user's own words stay as they are. */
function convertedNote(text, units) {
  if (units.name === "si") return text;
  const escaped = (word) => word.replace(/[.*+?^${}()|[\]\\]/g, "\\$&");
  const names = TABLES.evidence.flatMap(({ name, file }) => [name, file]).filter((name) => name.includes(" "));
  const kept = [...names.map(escaped), '"[^"]*"', "\\B'[^']*'"].join("|");
  const number = "\\d+(?:\\.\\d+)?(?:e[-+]?\\d+)?";
  const value = `(${number}(?: (?:to|and|or|by|×) ${number})?) (${Object.keys(TABLES.units.us).join("|")})(?![\\w/²³])`;
  return text.replace(new RegExp(`${kept}|${value}`, "g"), (found, numbers, unit) => {
    if (!unit) return found;
    const converted = numbers.replace(new RegExp(number, "g"), (each) => plain(units.convert(Number(each), unit), 3));
    return converted + NO_BREAK + units.symbol(unit);
  });
}

/** Give the number and the mean size of the beads measured in a pipe's size. Null if none was. */
function measuredBead(pipe) {
  const beads = pipe.evidence.filter(({ kind }) => kind === "bead");
  const mean = (key) => {
    const sizes = beads.map((bead) => bead[key]).filter(Boolean);
    return sizes.length ? sizes.reduce((sum, size) => sum + size) / sizes.length : null;
  };
  return beads.length ? { count: beads.length, height: mean("height"), width: mean("width") } : null;
}

/**
 * Say how a record shows in the chart of ζ against size: its `shape`, its `zeta`, any `limits`, and
 * its `title`. A line whose lower limit is not above zero shows only how large ζ can be.
 */
function evidenceMark({ kind, name, zeta, low, high, joints }) {
  const titled = (text) => `${name}: ${text}`;
  if (kind === "bead") return { shape: "bead", title: titled("a measured bead, with no ζ") };
  if (kind === "weld") return { shape: "weld", zeta, title: titled(`ζ = ${plain(zeta, 3)}`) };
  const mean = `the mean of ${counted(joints, "joint")}`;
  if (kind === "limit" || low <= 0) {
    return { shape: "limit", zeta: high, title: titled(`ζ is at most ${plain(high, 3)}, as ${mean}`) };
  }
  const title = titled(`ζ = ${plain(zeta, 3)} (${plain(low, 3)} to ${plain(high, 3)}), as ${mean}`);
  return { shape: "line", zeta, limits: [low, high], title };
}
