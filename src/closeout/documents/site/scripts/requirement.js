// One requirement: its verdict, why it is open, its values, its trace and its evidence.

function requirementPage(row) {
  const title = `${row.id} ${row.title}`;
  const statement = row.text && h("p.statement.prose", row.text);
  const trace = section("Trace", traceGraph(row));
  const record = section("Record", facts([...relatives(row), ...row.facts]));
  if (isExternal(row)) {
    const note = h("p.lead", "Another team owns and verifies it, so it has no verdict here.");
    const head = pageHead("External requirement", row.id, row.title, statement, note);
    return { title, content: [head, trace, record] };
  }
  const kind = { shall: "Requirement", should: "Recommendation", may: "Permission" }[row.force];
  return {
    title,
    content: [
      neighbours(row),
      pageHead(kind, row.id, row.title, statement),
      standing(row),
      section(
        "Values against limits",
        limitTable(row),
        row.limits.some((limit) => limit.checks.length) && h("p", small(GAUGE_KEY)),
      ),
      section("What must be shown", obligationTable(row)),
      trace,
      section("Evidence", byWeight(row.evidence).map(evidenceCard)),
      section(
        "Nonconformances, deviations and waivers",
        row.departures.map((id) => departureCard(departures.get(id))),
      ),
      record,
    ],
  };
}

/** The graph shows a few of each; this names them all. */
function relatives(row) {
  const links = (ids) => joined(ids.map((id) => idLink("requirement", id)));
  return Object.entries({ Parents: row.parents, Children: row.children })
    .filter(([, ids]) => ids.length)
    .map(([name, ids]) => [name, links(ids)]);
}

/** Step through the matrix as it was last filtered, or else through all of it. */
function neighbours(row) {
  const listing = lastListings.get("matrix");
  const rows = listing?.matches.includes(row) ? listing.matches : mission.requirements;
  const index = rows.indexOf(row);
  const step = (rel, other, words) =>
    other && h("a", { rel, href: pageOf("requirement", other.id), title: other.id }, words);
  return h(
    "nav.neighbours",
    { "aria-label": "Other requirements" },
    step("prev", rows[index - 1], "← Previous"),
    h("span", `${number(index + 1)} of ${number(rows.length)}`),
    step("next", rows[index + 1], "Next →"),
  );
}

function standing(row) {
  const { tone, meaning } = statuses.get(row.compliance);
  const waived = isClosed(row) && !["compliant", "not-applicable"].includes(row.compliance);
  const closing = isClosed(row)
    ? [
        h("h2", "Closed"),
        h("p", approvalText(row), waived && " An accepted waiver covers what is not met."),
      ]
    : [h("h2", "Why it is open"), bullets(row.reasons.map((reason) => reasonText(row, reason)))];
  const approval =
    row.approval &&
    !isClosed(row) &&
    small(approvalText(row), isReopened(row) && " That approval no longer matches.");
  return h(
    `section.standing.${tone}`,
    h(
      "div",
      h("h2", "Verdict"),
      h("p.badges", verdictBadge(row.compliance), " ", closeOutBadge(row)),
      small(meaning),
      prose(row.notApplicable),
    ),
    h(
      "div.reasons",
      closing,
      approval,
      row.remarks && h("p.prose.remarks", h("b", "Remarks: "), row.remarks),
    ),
  );
}

function limitTable({ limits }) {
  const name = (limit) => [h("b", capitalised(limit.name)), h("p", limit.bound)];
  const cells = (limit, check) => [
    [
      h("b", amount(check.valueText)),
      gauge(limit, check),
      !check.uncertainty && !check.runs && small("uncertainty not stated"),
    ],
    amount(check.marginText),
    [outcomeTag(check), check.outcome === "marginal" && h("p", small(marginalText(limit, check)))],
    [evidenceLink(check.evidence), h("p", small(`${check.method}, basis: ${check.basis}`))],
  ];
  const rows = limits.flatMap((limit) =>
    limit.checks.length
      ? limit.checks.map((check) => [name(limit), ...cells(limit, check)])
      : [[name(limit), small("no value yet"), "", "", ""]],
  );
  return tableIfAny(["Limit", "Value", "Margin", "Outcome", "Evidence"], rows, ".values");
}

function marginalText(limit, check) {
  const tooFew = (check.runs ?? 0) < (check.runs_needed ?? 0);
  return tooFew ? `needs ${number(check.runs_needed)} runs` : `margin under ${limit.k} u`;
}

function obligationTable(row) {
  const isMissed = (check) => check.in_force && outcomeTone(check) === "bad";
  const missed = row.limits.filter((limit) => limit.checks.some(isMissed)).map(({ name }) => name);
  const cells = ({ verification, limit, met_by: metBy }) => [
    capitalised(verification),
    limit ? capitalised(limit) : "The requirement as a whole",
    metBy.length
      ? [
          joined(metBy.map((id) => evidenceLink(id))),
          missed.includes(limit) && h("p", tag("but another value misses", "bad")),
        ]
      : tag("nothing yet"),
  ];
  const rows = row.obligations.map(cells);
  if (row.throughChildren) {
    const children = row.children.map((id) => requirements.get(id));
    const words = `${number(children.filter(isClosed).length)} of ${counted(children.length, "child", "children")} closed`;
    rows.push([
      "Through its children",
      "Each child",
      h("a", { href: listOf("matrix", { parent: row.id }) }, words),
    ]);
  }
  return tableIfAny(["Method", "For", "Met by"], rows, ".obligations");
}

function evidenceCard(evidence) {
  const { kind, id, method, level, stage, model } = evidence;
  const item = kind === "entry" ? entries.get(id) : scenarios.get(id);
  const name = [evidenceLink(id), kind === "entry" && [" ", item.title]];
  const scope = [capitalised(method), level, stage, model, item.date].filter(Boolean).join(" · ");
  return h(
    "article.card",
    h("div.between", h("h3", name), evidenceTag(evidence)),
    h("p", small(scope)),
    kind === "entry" ? facts(item.findings) : [prose(item.error), figures(item, stepList(item))],
  );
}

function departureCard({ id, kind, title, status, covers, facts: pairs }) {
  return h(
    "article.card",
    h("div.between", h("h3", idLink("departure", id), " ", title), tag(status)),
    h("p", small(`${capitalised(kind)} · covers ${covers}`)),
    facts(pairs),
  );
}
