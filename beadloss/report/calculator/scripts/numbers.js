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

/** Find the field's unit that a text spells, such as "m³/hr", "°F" or "'", as `find_unit` does. */
function unitSpelt(text, { spellings }) {
  const typed = text.replace(/^[’′]$/, "'").replace(/^”$/, '"');
  const spelling = typed.toLowerCase().replace(" per ", "/").replace(/[\s[\](){}^.·⋅*°]/g, "");
  const unit = Object.hasOwn(spellings, spelling) ? spellings[spelling] : undefined;
  // The case of an M alone tells mega from milli.
  return spelling.startsWith("ml/") && unit?.[0] !== typed[0] ? undefined : unit;
}

/** Take the currency and "/kWh" off a price. Cents and "/MWh" stay, since they change the number. */
function withoutCurrency(text) {
  const currency = ["[A-Z]{0,2}[$£¥€₹₩₪₺₽]", "kr", "Kč", "zł", ...Intl.supportedValuesOf("currency")].join("|");
  const bare = text.replace(/\s*(\/|per)\s*kWh$/i, "");
  return bare.replace(new RegExp(`^(${currency})\\s*|\\s*(${currency})$`, "g"), "");
}

/**
 * Read a typed number, of which a bare one is in `bareUnit`.
 *
 * The result has `written`, the text as a flag takes it, and either `value`, in the flag's unit, or
 * a `problem`. If its mark may be a thousands mark, `readings` holds both numbers.
 */
function readNumber(typed, rules, bareUnit) {
  const whole = typed.normalize("NFKC").replaceAll("−", "-").trim();
  const text = rules.isPrice ? withoutCurrency(whole) : whole;
  const parts = /^([-+]?)(?=[.,]?\d)(\d*)([.,]?)(\d*)(e[-+]?\d+)?\s*(.*)$/i.exec(text);
  if (!parts) return { written: whole, problem: "This is not a number." };
  const [, sign, digits, mark, decimals, exponent = "", rest] = parts;
  if (/^['’]?[\d.,]/.test(rest)) {
    return { written: whole, problem: "Write one number, with no thousands mark." };
  }
  const unit = rest ? unitSpelt(rest, rules) : bareUnit;
  if (unit === undefined) {
    const known = Object.keys(rules.units).join(", ");
    const wayOut = known ? `Use one of ${known}.` : `Give the number alone${rules.per && `,${rules.per}`}.`;
    return { written: whole, problem: `${quoted(rest)} is not a unit of this field. ${wayOut}` };
  }
  const { factor, offset } = rules.units[unit] ?? { factor: 1, offset: 0 };
  const suffix = rest || factor !== 1 ? unit : "";
  const number = Number(`${sign}${digits}.${decimals}${exponent}`);
  const mayBeThousands = decimals.length === 3 && /^[1-9]\d{0,2}$/.test(digits);
  const both = mayBeThousands ? [number, number * 1000].map((each) => plain(each, 12)) : [];
  const named = unit || (Object.keys(rules.units).find((each) => inUnit(1, rules, each) === 1) ?? "");
  const readings = both.map((each) => ({ label: `${each} ${printedUnit(named)}`.trim(), text: `${each} ${rest}`.trim() }));
  // The command, too, refuses such a comma, and takes such a point as a decimal point.
  if (mayBeThousands && mark === ",") {
    const problem = `${quoted(text)} may be ${both.join(" or ")}. Which do you mean?`;
    return { written: `${sign}${digits},${decimals}${exponent}${suffix}`, problem, readings };
  }
  if (!Number.isFinite(number * factor)) return { written: whole, problem: "This is out of all proportion." };
  // Rounding keeps 32 °F from lying just below 0 °C.
  const exact = number * factor + offset;
  const value = Number((offset ? Number(exact.toFixed(9)) : exact).toPrecision(12));
  // An address would need a per cent sign escaped, so a share is written as a fraction.
  const written = !suffix || unit === "%" ? plain(value, 12) : plain(number, 12) + suffix;
  const reworded = Boolean(rest) || text !== whole || (mark === "," && decimals !== "");
  return { written, value, readings, reworded, isConfirmed: Boolean(rest) };
}
