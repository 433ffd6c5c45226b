// A click on a heading sorts by its column, and a second click reverses. Blanks always go last.
const words = new Intl.Collator("en", { numeric: true });

function sortBy(heading) {
  const body = heading.closest("table").tBodies[0];
  const sign = heading.getAttribute("aria-sort") === "ascending" ? -1 : 1;
  const numeric = heading.classList.contains("n");
  const keyed = [...body.rows].map((row) => {
    const text = row.cells[heading.cellIndex].textContent;
    const key = numeric ? parseFloat(text.replaceAll("−", "-")) : text;
    return { row, key, blank: numeric ? Number.isNaN(key) : key === "" };
  });
  keyed.sort((a, b) =>
    a.blank || b.blank
      ? a.blank - b.blank
      : sign * (numeric ? a.key - b.key : words.compare(a.key, b.key)),
  );
  for (const other of heading.parentElement.cells) other.removeAttribute("aria-sort");
  heading.setAttribute("aria-sort", sign > 0 ? "ascending" : "descending");
  body.replaceChildren(...keyed.map((each) => each.row));
}

for (const heading of document.querySelectorAll("table.sortable thead th")) {
  const button = document.createElement("button");
  button.append(...heading.childNodes);
  heading.append(button);
  heading.addEventListener("click", () => sortBy(heading));
}
