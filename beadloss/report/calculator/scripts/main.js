// Keeps the form, the address and the answer in step.

let entries;

function answer() {
  const question = readQuestion(entries);
  const results = question.line ? resultsOf(question) : {};
  const warnings = question.line ? warningsOf(question, results) : [];
  showMessages(question, entries, warnings, chooseReading);
  showStrays(entries);
  showAnswer(question, entries, results, warnings);
  byId("copied").textContent = "";
  return question;
}

function answerAndRemember() {
  const address = addressOf(entries, answer());
  try {
    history.replaceState(null, "", address);
  } catch {
    // Safari limits how often the address may change. "Copy link" does not depend on it.
  }
}

function chooseReading(name, text) {
  entries.typed[name].text = text;
  showEntries(entries);
  answerAndRemember();
  control(name).focus();
}

function openAddress() {
  entries = entriesFromAddress(location.hash);
  showEntries(entries);
  answer();
}

async function copyLink() {
  const link = location.href.split("#")[0] + addressOf(entries, readQuestion(entries));
  try {
    await navigator.clipboard.writeText(link);
    const local = location.protocol === "file:" ? " It opens wherever this file has the same path." : "";
    byId("copied").textContent = `Link copied.${local}`;
  } catch {
    byId("copied").textContent = `Copy this link: ${link}`;
  }
}

FORM.addEventListener("input", ({ target }) => {
  takeInput(entries, target);
  answerAndRemember();
  // On a phone, a new message could lie behind the pinned result.
  target.closest(".field")?.scrollIntoView({ block: "nearest" });
});
// The example's values look like placeholders, so typing must replace them.
FORM.addEventListener("focusin", ({ target }) => target.matches("input.assumed") && target.select());
FORM.addEventListener("submit", (event) => event.preventDefault());
byId("drop-strays").addEventListener("click", () => {
  entries.strays = [];
  answerAndRemember();
  control("series").focus();
});
byId("copy").addEventListener("click", copyLink);
byId("print").addEventListener("click", () => print());
addEventListener("beforeprint", fitSheet);
addEventListener("hashchange", openAddress);
byId("evidence")?.append(evidenceText(TABLES.evidence));
openAddress();
