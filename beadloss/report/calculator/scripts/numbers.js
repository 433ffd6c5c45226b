// Numbers as people type and read them, with their units.

const NO_BREAK = "\u00a0";
const PRINTED_UNITS = { C: "°C", F: "°F", "l/s": "L/s" };

/** Write a number to so many significant figures, or with 0 as a whole number. */
function figures(value, digits = 3) {
  const rounded = digits ? Number(value.toPrecision(digits)) : Math.round(value);
  const size = Math.abs(rounded);
  let text;
  if (size === 0) text = "0";
  else if (size < 1e-6 || size >= 1e12) text = rounded.toExponential().replace("+", "");
  else if (size >= 1e4) text = String(rounded).replace(/\B(?=(\d{3})+$)/g, "\u202f");
  else text = size >= 10 ** (digits - 1) ? String(rounded) : rounded.toPrecision(digits);
  return text.replaceAll("-", "−");
}

/** Write a number without trailing zeros, in a form that can be typed. */
function plain(value, digits = 6) {
  return String(Number(value.toPrecision(digits))).replace("e+", "e");
}

/** Quote the user's text, cut to a length that a message can hold. */
function quoted(text) {
  return `“${text.length > 40 ? `${text.slice(0, 40)}…` : text}”`;
}

/** Join words as in "a, b and c". */
function listed(words) {
  return words.length > 1 ? `${words.slice(0, -1).join(", ")} and ${words.at(-1)}` : words.join("");
}

function counted(number, noun) {
  return `${figures(number, 0)} ${noun}${number === 1 ? "" : "s"}`;
}

/** Return the functions that show SI values in a system of units, "si" or "us". */
function unitSystem(name) {
  const table = TABLES.units[name];
  const symbol = (unit) => table[unit].symbol;
  const convert = (value, unit) => value * table[unit].factor + table[unit].offset;
  const text = (value, unit, digits) => figures(convert(value, unit), digits) + NO_BREAK + symbol(unit);
  // Diameters and walls have the digits that catalogues give.
  const size = (mm) => convert(mm, "mm").toFixed(name === "si" ? 1 : 3) + NO_BREAK + symbol("mm");
  return { name, symbol, convert, text, size };
}

/** Express a field's value, which is in its flag's unit, in another of the field's units. */
function inUnit(value, rules, unit) {
  const { factor, offset } = rules.units[unit] ?? { factor: 1, offset: 0 };
  return (value - offset) / factor;
}

function printedUnit(unit) {
  return PRINTED_UNITS[unit] ?? unit;
}

/** Write a field's value with the unit that the form shows it in. */
function fieldText(value, rules, system, digits = 5) {
  const unit = rules.shownIn[system];
  const number = plain(inUnit(value, rules, unit), digits).replace(/^-/, "−");
  return unit ? number + NO_BREAK + printedUnit(unit) : number;
}

/** Find the field's unit that a text spells, such as "m³/h", "°F" or "'". */
function unitSpelt(text, rules) {
  const typed = text.replace(/^['’′]$/, "ft").replace(/^["”]$/, "in").replace("μ", "u");
  const spelling = typed.replace(/[\s°^]/g, "").toLowerCase();
  // The case of an M alone tells mega from milli.
  const fits = (unit) => unit.toLowerCase() === spelling && (unit[0] !== "M" || typed[0] === "M");
  return Object.keys(rules.units).find(fits);
}

/**
 * Read a typed number, of which a bare one is in `bareUnit`.
 *
 * The result has `written`, the text as a flag takes it, and either `value`, in the flag's unit, or
 * a `problem`. If the text can be read in two ways, `readings` holds both.
 */
function readNumber(typed, rules, bareUnit) {
  const text = typed.normalize("NFKC").replaceAll("−", "-").trim();
  const parts = /^([-+]?)(?=[.,]?\d)(\d*)([.,]?)(\d*)(e[-+]?\d+)?\s*(.*)$/i.exec(text);
  if (!parts) return { written: text, problem: "This is not a number." };
  const [, sign, whole, mark, decimals, exponent = "", rest] = parts;
  if (/^['’]?[\d.,]/.test(rest)) {
    return { written: text, problem: "Write one number, with no thousands mark." };
  }
  const unit = rest ? unitSpelt(rest, rules) : bareUnit;
  if (unit === undefined) {
    const known = Object.keys(rules.units).join(", ");
    const wayOut = known ? `Use one of ${known}.` : "Give the number alone.";
    return { written: text, problem: `${quoted(rest)} is not a unit of this field. ${wayOut}` };
  }
  const { factor, offset } = rules.units[unit] ?? { factor: 1, offset: 0 };
  const suffix = rest || factor !== 1 ? unit : "";
  const number = Number(`${sign}${whole}.${decimals}${exponent}`);
  if (mark === "," && decimals.length === 3 && /^[1-9]\d{0,2}$/.test(whole)) {
    const both = [number, number * 1000].map((each) => plain(each, 12));
    const named = unit || (Object.keys(rules.units).find((each) => inUnit(1, rules, each) === 1) ?? "");
    return {
      written: `${sign}${whole},${decimals}${exponent}${suffix}`,
      problem: `${quoted(text)} may be ${both.join(" or ")}. Which do you mean?`,
      readings: both.map((each) => ({ label: `${each} ${printedUnit(named)}`, text: each + suffix })),
    };
  }
  if (!Number.isFinite(number * factor)) return { written: text, problem: "This is out of all proportion." };
  // Rounding keeps 32 °F from lying just below 0 °C.
  const exact = number * factor + offset;
  const value = Number((offset ? Number(exact.toFixed(9)) : exact).toPrecision(12));
  // An address would need a per cent sign escaped, so a share is written as a fraction.
  const bare = !suffix || unit === "%";
  const written = bare ? plain(value, 12) : plain(number, 12) + suffix;
  return { written, value, bare, reworded: Boolean(rest) || (mark === "," && decimals !== "") };
}
