// The first page: how far verification has come, what fails, and which margins are thin.

const SHOWN_IN_BRIEF = 8;
const SHORT_CODE = 3;

function overviewPage() {
  const all = mission.requirements;
  const head = pageHead(mission.organization, "", mission.title, h("p.lead", mission.description));
  if (!all.length) return { content: [head, nothing("There are no requirements yet.")] };
  return {
    content: [
      head,
      headlines(all),
      section("Compliance", verdictBar(all), verdictKey(all)),
      h(
        "div.pair",
        h("div", troubles(all), progressByFile(all)),
        h("div", thinMargins(), progressOfPlan()),
      ),
      section("Nonconformances, deviations and waivers", departureTable(mission.departures)),
    ],
  };
}

const inTrouble = ["non-compliant", "at-risk"];
const troubled = (all) =>
  inTrouble.flatMap((verdict) => all.filter((r) => r.compliance === verdict));
const troubledList = () =>
  listOf(
    "matrix",
    inTrouble.map((verdict) => ["verdict", verdict]),
  );

function headlines(all) {
  const tile = (href, count, total, words) =>
    h(
      "a.tile",
      { href },
      h("b", number(count)),
      total != null && h("span", ` of ${number(total)}`),
      " ",
      h("p", words),
    );
  const inState = (state) => listOf("matrix", { closeout: state });
  const done = mission.entries.filter((entry) => entry.status === "done");
  return h(
    "div.tiles",
    tile(inState("closed"), all.filter(isClosed).length, all.length, "requirements closed"),
    tile(
      inState("awaiting approval"),
      all.filter(awaitsApproval).length,
      null,
      "awaiting approval",
    ),
    tile(troubledList(), troubled(all).length, null, "non-compliant or at risk"),
    mission.entries.length > 0 &&
      tile(
        listOf("evidence", { status: "done" }),
        done.length,
        mission.entries.length,
        "plan entries done",
      ),
  );
}

/** A segment is never too narrow for a short code. A longer name shows where there is room. */
function bar(parts) {
  const present = parts.filter(({ count }) => count);
  const segment = ({ name, code, count, look }) =>
    h(
      `span.fill.${look}${code.length <= SHORT_CODE ? ".named" : ""}`,
      { style: `flex-grow: ${count}`, title: `${count} ${name}` },
      h("span", code),
    );
  const label = present.map(({ name, count }) => `${count} ${name}`).join(", ");
  return h("div.bar", { role: "img", "aria-label": label }, present.map(segment));
}

function verdictBar(rows) {
  const groups = grouped(rows, (row) => row.compliance);
  return bar(
    mission.statuses.map(({ verdict, code, tone }) => {
      return {
        name: verdict,
        code,
        count: groups.get(verdict)?.length,
        look: `${tone}.is-${verdict}`,
      };
    }),
  );
}

function verdictKey(all) {
  const groups = grouped(all, (row) => row.compliance);
  const item = ({ verdict, meaning }) => {
    const count = groups.get(verdict)?.length ?? 0;
    const href = listOf("matrix", { verdict });
    const line = [h("b.count", number(count)), " ", verdictBadge(verdict), " ", small(meaning)];
    return h("li", count ? h("a", { href }, line) : h("div", line));
  };
  return h(
    "ul.key",
    { style: `--digits: ${number(all.length).length}` },
    mission.statuses.map(item),
  );
}

function troubles(all) {
  const rows = troubled(all);
  const item = (row) =>
    h(
      "li",
      h("p.between", h("span", requirementCell(row)), verdictBadge(row.compliance)),
      small(isClosed(row) ? "Closed under an accepted waiver" : reasonText(row, row.reasons[0])),
    );
  return section(
    "Failing or at risk",
    rows.length
      ? h("ul.items", rows.slice(0, SHOWN_IN_BRIEF).map(item))
      : nothing("No requirement is non-compliant or at risk."),
    rows.length > SHOWN_IN_BRIEF &&
      h("p", h("a", { href: troubledList() }, `and ${number(rows.length - SHOWN_IN_BRIEF)} more`)),
  );
}

function thinMargins() {
  const item = ([id, check]) => {
    const row = requirements.get(id);
    const limit = row.limits.find(({ name }) => name === check.limit);
    return h(
      "li",
      h(
        "p.between",
        h(
          "span",
          requirementCell(row),
          " ",
          row.compliance !== "compliant" && verdictBadge(row.compliance),
        ),
        h("b.margin", check.marginText),
      ),
      h(
        "div.between",
        small(
          `${capitalised(check.limit)} ${check.valueText}, against ${check.bound}`,
          outcomeTone(check) !== "good" && `: ${outcomeWords(check)}`,
        ),
        gauge(limit, check),
      ),
    );
  };
  const rest = h(
    "p.onward",
    h("a", { href: listOf("matrix", { order: "least margin first" }) }, "See the matrix by margin"),
  );
  return section(
    "Thinnest margins",
    mission.thinnest.length
      ? [h("ul.items", mission.thinnest.map(item)), rest]
      : nothing("No value with a margin lies inside its limit yet."),
  );
}

/** A file's name, without the folder of the mission's requirements or the suffix. */
const fileLabel = (file) =>
  file
    .split("/")
    .slice(2)
    .join("/")
    .replace(/\.ya?ml$/i, "");

function progressList(rows) {
  const item = ([name, href, picture, words]) =>
    h("li", h("a", { href }, name), picture, small(words));
  return h("ul.progress", rows.map(item));
}

function progressByFile(all) {
  const files = [...grouped(all, (row) => row.file)];
  const rows = files.map(([file, rows]) => [
    fileLabel(file),
    listOf("matrix", { file }),
    verdictBar(rows),
    `${number(rows.filter(isClosed).length)} of ${number(rows.length)} closed`,
  ]);
  const rest = rows.splice(rows.length > 2 * SHOWN_IN_BRIEF ? SHOWN_IN_BRIEF : Infinity);
  return (
    files.length > 1 &&
    section(
      "By file",
      progressList(rows),
      rest.length > 0 &&
        h("details", h("summary", `${rest.length} more files`), progressList(rest)),
    )
  );
}

const PLAN_LOOKS = {
  done: "fair",
  planned: "idle",
  skipped: "idle.hatched",
  superseded: "idle.hatched",
};

function progressOfPlan() {
  const byModel = grouped(mission.entries, (entry) => entry.model ?? NO_MODEL);
  const row = (model) => {
    const byStatus = grouped(byModel.get(model), (entry) => entry.status);
    const count = (status) => byStatus.get(status)?.length ?? 0;
    const parts = Object.entries(PLAN_LOOKS).map(([name, look]) => ({
      name,
      code: name,
      count: count(name),
      look,
    }));
    const words = `${number(count("done"))} of ${number(byModel.get(model).length)} done`;
    return [model, listOf("evidence", { kind: "plan entry", model }), bar(parts), words];
  };
  const models = [...mission.models, NO_MODEL].filter((model) => byModel.has(model));
  return models.length > 0 && section("The plan, by model", progressList(models.map(row)));
}

function departureTable(records) {
  const cells = ({ id, kind, title, requirement, covers, status }) => [
    [idLink("departure", id), " ", title],
    kind,
    idLink("requirement", requirement),
    covers,
    tag(status),
  ];
  return tableIfAny(["Record", "Kind", "Requirement", "Covers", "Status"], records.map(cells));
}
