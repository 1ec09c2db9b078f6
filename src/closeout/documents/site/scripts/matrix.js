// The matrix: every requirement, with its verdict, its evidence and why it is open.

const SHOWN_IN_CELL = 3;

const matrix = {
  name: "matrix",
  nouns: ["requirement", "requirements"],
  hint: "Search IDs, text, evidence and reasons",
  items: mission.requirements,
  addressOf: (row) => pageOf("requirement", row.id),
  wordsOf: (row) => [
    [row.id, row.title, row.text, row.compliance, row.remarks, row.notApplicable],
    [row.reasons, row.methods, row.parents, row.departures],
    row.limits.map((limit) => limit.name),
    row.evidence.map((evidence) => [evidence.id, evidence.title]),
    row.facts.map(([, value]) => value),
  ],
  filters: [
    {
      key: "verdict",
      label: "Verdict",
      valuesOf: (row) => row.compliance,
      choices: [...statuses.keys()],
      badge: verdictBadge,
    },
    {
      key: "closeout",
      label: "Close-out",
      valuesOf: closeOutStates,
      choices: ["open", "awaiting approval", "reopened", "closed"],
    },
    { key: "method", label: "Method", valuesOf: methodsOf },
    {
      key: "force",
      label: "Force",
      valuesOf: (row) => row.force,
      choices: ["shall", "should", "may"],
    },
    { key: "set", label: "Set", valuesOf: (row) => row.sets },
    { key: "owner", label: "Owner", valuesOf: (row) => row.owner },
    { key: "file", label: "File", valuesOf: (row) => row.file, short: fileLabel },
    { key: "parent", label: "Children of", valuesOf: (row) => row.parents, hidden: true },
    { key: "child", label: "Parents of", valuesOf: (row) => row.children, hidden: true },
  ],
  orders: {
    "worst verdict first": (row) => WORST_FIRST.indexOf(row.compliance),
    "least margin first": leastMargin,
  },
  header: [
    "Requirement",
    "Verdict",
    "Method and evidence",
    "Value against limit",
    "Why it is open",
  ],
  cellsOf: (row, mark) => [
    [
      h("p", idLink("requirement", row.id, mark(row.id)), " ", h("b", mark(row.title))),
      h("p.prose", mark(row.text)),
    ],
    [h("p", verdictBadge(row.compliance)), h("p", closeOutBadge(row))],
    evidenceCell(row, mark),
    row.limits.map((limit) => limitCell(limit, mark)),
    isClosed(row)
      ? small(`Closed. ${approvalText(row)}`)
      : fewLines(row, row.reasons, (reason) => reasonText(row, reason, mark)),
  ],
};

function methodsOf(row) {
  return row.methods.length ? row.methods.map((method) => method.split(" (")[0]) : "none planned";
}

/** A miss sorts ahead of every pass, also where its margin is no share of anything. */
function leastMargin(row) {
  const checks = row.limits.flatMap((limit) => limit.checks).filter((check) => check.in_force);
  const shareOf = (check) =>
    check.relative_margin ?? (check.outcome === "missed" ? -Infinity : Number.MAX_VALUE);
  return checks.reduce((least, check) => Math.min(least, shareOf(check)), Infinity);
}

function fewLines(row, items, lineOf) {
  const count = items.length > SHOWN_IN_CELL + 1 ? SHOWN_IN_CELL : items.length;
  const rest = items.length - count;
  return [
    items.slice(0, count).map((item) => h("p", lineOf(item))),
    rest > 0 && h("p", small(link("requirement", row.id, `and ${number(rest)} more`))),
  ];
}

function evidenceCell(row, mark) {
  const method = row.notApplicable
    ? `Not applicable: ${row.notApplicable}`
    : row.methods.join("; ") || "none planned";
  const evidenceLine = (item) => [
    evidenceLink(item.id, mark),
    " ",
    h("small.whole", evidenceState(item)[0]),
  ];
  const departureLine = ({ id, kind, status }) =>
    h("p", idLink("departure", id, mark(id)), " ", h("small.whole", `${kind}, ${status}`));
  return [
    h("p", mark(capitalised(method))),
    fewLines(row, byWeight(row.evidence), evidenceLine),
    row.departures.map((id) => departureLine(departures.get(id))),
  ];
}

function limitCell(limit, mark) {
  const check = limit.checks.find((check) => check.in_force);
  const value = check
    ? [
        h("b", amount(check.valueText)),
        " ",
        outcomeTag(check),
        check.margin != null && h("small.line", "margin ", amount(check.marginText)),
      ]
    : small("no value that counts");
  return h("p", mark(capitalised(limit.name)), ` ${limit.bound}`, h("br"), value);
}

function matrixPage(query) {
  const listing = new Listing(matrix, query);
  return { title: "Matrix", listing, content: [pageHead("", "", "Matrix"), listing.element] };
}
