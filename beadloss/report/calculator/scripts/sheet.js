// Keeps the printed sheet on one page where it can, whatever the fonts and however much there is to say.

// Letter is lower than A4. This is its height inside the margins of print.css, less a reserve.
const SHEET_HEIGHT_MM = 256;
const PIXELS_PER_MM = 96 / 25.4;
// The classes of print.css that leave pictures out, in the order in which they are tried.
const SHEET_LAYOUTS = ["", "without-drawing", "one-chart", "without-pictures"];

/** Lay the page out as if on paper, and leave out pictures until it fits. If it never does, all stay. */
function fitSheet() {
  const rules = [...document.styleSheets[0].cssRules].filter((rule) => rule instanceof CSSMediaRule);
  const conditions = rules.map((rule) => rule.media.mediaText);
  const position = [scrollX, scrollY];
  for (const { media } of rules) media.mediaText = media.mediaText === "print" ? "all" : "not all";
  const fits = (layout) => {
    document.body.className = layout;
    return document.body.offsetHeight <= SHEET_HEIGHT_MM * PIXELS_PER_MM;
  };
  document.body.className = SHEET_LAYOUTS.find(fits) ?? "";
  rules.forEach(({ media }, index) => (media.mediaText = conditions[index]));
  scrollTo(...position);
}
