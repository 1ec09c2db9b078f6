// The list of plan entries and scenarios, and a page for each of them and for each departure.

const kindOf = (item) => (scenarios.get(item.id) === item ? "scenario" : "entry");

/** Return the different things that an entry or a scenario says of the requirements it verifies. */
function ownStates(item) {
  const said = item.verifies.flatMap((id) => saidOf(requirements.get(id), item) ?? []);
  const alone = { kind: kindOf(item), status: item.status, result: item.result, basis: item.basis };
  return [...new Map((said.length ? said : [alone]).map(evidenceState))];
}

const saidOf = (requirement, item) => requirement.evidence.find(({ id }) => id === item.id);

const ownTags = (item) =>
  joined(
    ownStates(item).map((state) => tag(...state)),
    " ",
  );

const evidenceList = {
  name: "evidence",
  nouns: ["plan entry or scenario", "plan entries and scenarios"],
  hint: "Search tests, reviews, inspections and scenarios",
  items: [...mission.entries, ...mission.scenarios],
  addressOf: (item) => pageOf(kindOf(item), item.id),
  wordsOf: (item) => [
    item.id,
    item.title,
    item.goal,
    item.verifies,
    item.facts.map(([, value]) => value),
  ],
  filters: [
    {
      key: "kind",
      label: "Kind",
      valuesOf: (item) => (kindOf(item) === "entry" ? "plan entry" : "scenario"),
    },
    { key: "status", label: "Status", valuesOf: (item) => item.status },
    { key: "method", label: "Method", valuesOf: (item) => item.method ?? "analysis" },
    {
      key: "model",
      label: "Model",
      valuesOf: (item) => item.model ?? NO_MODEL,
      choices: [...mission.models, NO_MODEL],
    },
    { key: "verifies", label: "Verifies", valuesOf: (item) => item.verifies, hidden: true },
  ],
  orders: { "by date": (item) => item.date ?? "undated" },
  header: ["Evidence", "State", "Method", "Date", "Verifies"],
  cellsOf: (item, mark) => [
    [evidenceLink(item.id, mark), kindOf(item) === "entry" && [" ", mark(item.title)]],
    ownTags(item),
    joined([item.method ?? "scenario", item.model]),
    item.date,
    item.verifies.length
      ? joined(item.verifies.map((id) => idLink("requirement", id, mark(id))))
      : small("nothing"),
  ],
};

function evidencePage(query) {
  const listing = new Listing(evidenceList, query);
  return { title: "Evidence", listing, content: [pageHead("", "", "Evidence"), listing.element] };
}

/** What one piece of evidence says of each requirement, beside that requirement's whole verdict. */
function verifiedTable(item) {
  const cells = (row) => {
    const said = saidOf(row, item);
    if (isExternal(row)) {
      return [requirementCell(row), said && evidenceTag(said), small("owned elsewhere")];
    }
    const values = row.limits
      .flatMap((limit) => limit.checks)
      .filter((check) => check.evidence === item.id);
    const line = (check) =>
      h(
        "p",
        `${capitalised(check.limit)} ${check.bound}: `,
        h("b", check.valueText),
        " ",
        outcomeTag(check),
      );
    return [
      requirementCell(row),
      [
        said &&
          (said.kind === "entry" || said.result || !values.length) &&
          h("p", evidenceTag(said)),
        values.map(line),
      ],
      verdictBadge(row.compliance),
    ];
  };
  const rows = item.verifies.map((id) => cells(requirements.get(id)));
  return section(
    "Verifies",
    tableIfAny(["Requirement", "This evidence", "Verdict on all evidence"], rows),
  );
}

function entryPage(entry) {
  const related = entry.related.map(([name, id]) => [name, idLink("entry", id)]);
  const step = ([action, expected]) =>
    h("li", prose(action), expected && small(`Expected: ${expected}`));
  const analyses = mission.scenarios.filter((scenario) => scenario.entry === entry.id);
  const analysis = (scenario) =>
    h("article.card", h("h3", evidenceLink(scenario.id)), results(scenario));
  return {
    title: `${entry.id} ${entry.title}`,
    content: [
      pageHead(
        capitalised(entry.method),
        entry.id,
        entry.title,
        entry.goal && h("p.lead.prose", entry.goal),
        h("p", ownTags(entry)),
      ),
      verifiedTable(entry),
      section(
        "Findings",
        facts(entry.findings),
        tableIfAny(["Recorded", "Value", "Standard uncertainty"], entry.measured),
      ),
      section("Analyses", analyses.map(analysis)),
      section(
        "Procedure",
        entry.procedure.length > 0 && h("ol.procedure", entry.procedure.map(step)),
      ),
      section(
        "Equipment",
        tableIfAny(
          ["ID", "Equipment", "Calibration due"],
          entry.equipment.map(([id, ...rest]) => [h("span.id", id), ...rest]),
        ),
      ),
      section("Record", facts([...related, ...entry.facts])),
    ],
  };
}

function valueTable({ values, confirmations }) {
  const value = (it) => [
    it.name,
    it.value,
    it.uncertainty || small("not stated"),
    basisTag(it.basis),
  ];
  const statement = (it) => [it.statement, it.holds ? "yes" : tag("no", "bad"), basisTag(it.basis)];
  return [
    tableIfAny(["Result", "Value", "Standard uncertainty", "Basis"], values.map(value)),
    tableIfAny(["Statement checked", "Holds", "Basis"], confirmations.map(statement)),
  ];
}

/** What a scenario computed, with the plots and tables that its steps attached. */
function results(scenario) {
  const attached = ({ title, header, rows }) => [
    h("h3", title),
    h(
      "div.scroll",
      { tabindex: 0, role: "group", "aria-label": title },
      table(header, rows, ".data"),
    ),
  ];
  return [...valueTable(scenario), figures(scenario), scenario.tables.map(attached)];
}

function stepList({ steps }) {
  const step = (text) =>
    h(
      "li",
      wrapMatches(text, /^(\S+)/, (keyword) => h("b", keyword)),
    );
  return h("ol.steps", steps.map(step));
}

function scenarioPage(scenario) {
  const inputs = scenario.inputs
    .filter((it) => it.basis)
    .sort((a, b) => isFirm(a.basis) - isFirm(b.basis));
  const input = (it) => [
    it.name,
    it.value || small(it.kind),
    it.uncertainty || small("not stated"),
    basisTag(it.basis),
    it.source || small(it.kind === "literal" ? "typed in the scenario" : "not stated"),
  ];
  const tied = scenario.entry ? [["Plan entry", idLink("entry", scenario.entry)]] : [];
  return {
    title: scenario.title,
    content: [
      pageHead(
        "Scenario",
        "",
        scenario.title,
        scenario.description && h("p.lead.prose", scenario.description),
        h("p", ownTags(scenario)),
      ),
      section("Why it did not finish", prose(scenario.error)),
      verifiedTable(scenario),
      section("Steps", stepList(scenario)),
      section("Results", ...results(scenario)),
      section("Method", scenario.methods.map(prose)),
      section("Assumptions", bullets(scenario.assumptions)),
      section(
        "Inputs",
        tableIfAny(
          ["Input", "Value", "Standard uncertainty", "Basis", "Source"],
          inputs.map(input),
          ".inputs",
        ),
      ),
      section("Record", facts([...tied, ...scenario.facts])),
    ],
  };
}

function departurePage(record) {
  const requirement = requirements.get(record.requirement);
  const verdict = !isExternal(requirement) && verdictBadge(requirement.compliance);
  const scope = [
    ["Requirement", [requirementCell(requirement), " ", verdict]],
    ["Covers", record.covers],
  ];
  return {
    title: `${record.id} ${record.title}`,
    content: [
      pageHead(capitalised(record.kind), record.id, record.title, h("p", tag(record.status))),
      section("Record", facts([...scope, ...record.facts])),
    ],
  };
}
