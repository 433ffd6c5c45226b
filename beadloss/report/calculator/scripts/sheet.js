// Keeps the printed sheet on one page, whatever the fonts and however much there is to say.

// Letter is lower than A4. This is its height inside the margins of print.css, less a reserve.
const SHEET_HEIGHT_MM = 252;
const PIXELS_PER_MM = 96 / 25.4;
const SMALLEST_SCALE = 0.6;

/** Lay the page out as if on paper, and shrink its type and pictures until it fits. */
function fitSheet() {
  const rules = [...document.styleSheets[0].cssRules].filter((rule) => rule instanceof CSSMediaRule);
  const conditions = rules.map((rule) => rule.media.mediaText);
  const position = [scrollX, scrollY];
  for (const { media } of rules) media.mediaText = media.mediaText === "print" ? "all" : "not all";
  for (let scale = 1; scale >= SMALLEST_SCALE; scale -= 0.02) {
    document.documentElement.style.setProperty("--scale", scale);
    if (document.body.offsetHeight <= SHEET_HEIGHT_MM * PIXELS_PER_MM) break;
  }
  rules.forEach(({ media }, index) => (media.mediaText = conditions[index]));
  scrollTo(...position);
}
