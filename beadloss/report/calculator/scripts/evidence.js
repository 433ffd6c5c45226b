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
