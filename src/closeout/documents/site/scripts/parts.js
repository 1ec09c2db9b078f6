// Pieces that several pages share. A colour always comes with the word that it stands for.

const TONES = {
  met: "good",
  passed: "good",
  accepted: "good",
  marginal: "warn",
  inconclusive: "warn",
  requested: "warn",
  open: "warn",
  missed: "bad",
  failed: "bad",
  rejected: "bad",
  error: "bad",
};

const tag = (words, tone = TONES[words] ?? "idle") => h(`span.tag.${tone}`, words);
const link = (kind, id, words = id) => h("a", { href: pageOf(kind, id) }, words);
const idLink = (kind, id, words = id) => h("a.id", { href: pageOf(kind, id) }, words);
const small = (...words) => h("small", ...words);
const prose = (text) => text && h("p.prose", text);
/** A figure breaks before its brackets, as in "0.14 W (28 %)", not inside them. */
const amount = (text) => wrapMatches(text, /(\([^()]*\))$/, (end) => h("span.whole", end));
const nothing = (words) => h("p.nothing", words);

function verdictBadge(verdict) {
  const { code, tone, meaning } = statuses.get(verdict);
  return h(`span.verdict.${tone}`, { title: meaning }, h("b", code), " ", verdict);
}

function closeOutBadge(requirement) {
  return h(`span.close-out.is-${requirement.status}`, closeOutStates(requirement).at(-1));
}

function basisTag(basis) {
  return basis && (isFirm(basis) ? basis : tag(basis, "warn"));
}

/** A value that is met looks good only if the verdict rests on it and its inputs are firm. */
function outcomeTone(check) {
  if (!check.in_force) return "idle";
  if (isFirm(check.basis)) return TONES[check.outcome];
  return check.outcome === "met" ? "fair" : "warn";
}

function outcomeWords(check) {
  const caveat = isFirm(check.basis) ? "" : ` on ${check.basis} inputs`;
  return check.outcome + (check.in_force ? caveat : ", not counted");
}

const outcomeTag = (check) => tag(outcomeWords(check), outcomeTone(check));

/**
 * Return what came of an entry or a scenario, as words and a tone. Its values speak before its
 * result does: a test that was judged passed is not green while one of them misses its limit.
 */
function evidenceState({ kind, status, result, basis, values, lifted_by: liftedBy }) {
  if (!wasRun({ status })) return [status, TONES[status] ?? "idle"];
  const judgement = result ?? (kind === "entry" ? "done, not judged" : null);
  const caveat = values && values.outcome !== "met" ? `, value ${values.outcome}` : "";
  const words = judgement ? judgement + caveat : (values?.outcome ?? "ran");
  if (liftedBy) return [`${words}, set aside by ${liftedBy}`, "idle"];

  const weakest = values?.basis ?? basis;
  const tones = [TONES[result], TONES[values?.outcome]];
  const tone = ["bad", "warn", "good"].find((it) => tones.includes(it)) ?? "idle";
  const against = tone === "bad" || tone === "warn";
  if (status === "superseded") return [`${words}, superseded`, against ? tone : "idle"];
  if (!weakest || isFirm(weakest)) return [words, tone];
  const failedEntry = kind === "entry" && result === "failed";
  return [`${words} on ${weakest} inputs`, failedEntry ? "bad" : against ? "warn" : "fair"];
}

const evidenceTag = (evidence) => tag(...evidenceState(evidence));

/** Evidence that tells against a requirement is never among the lines that are left out. */
function byWeight(evidence) {
  const weight = (item) =>
    wasRun(item) ? ["bad", "warn"].includes(evidenceState(item)[1]) + 1 : 0;
  return [...evidence].sort((a, b) => weight(b) - weight(a));
}

const approvalText = ({ approval }) => `Approved by ${approval.by} on ${approval.date}.`;

/** An entry is known by its ID, and a scenario by its name. */
function evidenceLink(id, mark = String) {
  const scenario = scenarios.get(id);
  return scenario ? link("scenario", id, mark(scenario.title)) : idLink("entry", id, mark(id));
}

function section(title, ...content) {
  return content.flat().some(Boolean) && h("section", h("h2", title), content);
}

function facts(pairs) {
  const rows = pairs.map(([name, value]) => [h("dt", name), h("dd.prose", value)]);
  return rows.length > 0 && h("dl.facts", rows);
}

function bullets(items) {
  return (
    items.length > 0 &&
    h(
      "ul.bullets",
      items.map((item) => h("li", item)),
    )
  );
}

/** On a phone each row becomes a card, whose cells carry their column's name. */
function tableRow(header, cells) {
  return h(
    "tr",
    cells.map((cell, index) => h("td", { "data-label": header[index] }, cell)),
  );
}

function table(header, rows, kind = "") {
  const head = h(
    "thead",
    h(
      "tr",
      header.map((name) => h("th", { scope: "col" }, name)),
    ),
  );
  const body = h(
    "tbody",
    rows.map((cells) => tableRow(header, cells)),
  );
  return h(`table${kind}`, head, body);
}

function tableIfAny(header, rows, kind) {
  return rows.length > 0 && table(header, rows, kind);
}

function pageHead(kind, id, title, ...rest) {
  const heading = h("h1", { tabindex: -1 }, joined([id && h("span.id", id), title], " "));
  return h("header.page-head", kind && h("p.eyebrow", kind), heading, rest);
}

/** Plots flow in columns, after whatever leads them. */
function figures(scenario, ...lead) {
  const figure = ({ title, url }) =>
    h("figure", h("img", { src: url, alt: title }), h("figcaption", title));
  return scenario.figures.length ? h("div.figures", lead, scenario.figures.map(figure)) : lead;
}

/** Return a reason, with a link on each piece of evidence or record that it names. */
function reasonText(requirement, reason, mark = String) {
  const targets = new Map(
    requirement.evidence.map(({ kind, id, method, title }) => [
      kind === "entry" ? `${method} ${id}` : `"${title}"`,
      [kind, id],
    ]),
  );
  for (const id of requirement.children) targets.set(id, ["requirement", id]);
  for (const id of requirement.departures) targets.set(id, ["departure", id]);
  // An ID with no letter in it could as well be a value.
  const names = [...targets.keys()].filter((name) => /\p{L}/u.test(name) && reason.includes(name));
  if (!names.length) return mark(capitalised(reason));
  const pattern = new RegExp(`(?<![\\w-])${anyOf(names)}(?![\\w-]|\\.\\w)`);
  const pieces = reason.split(pattern);
  const first = pieces.findIndex(Boolean);
  return pieces.map((piece, index) => {
    const words = mark(index === first ? capitalised(piece) : piece);
    if (index % 2 === 0) return words;
    const [kind, id] = targets.get(piece);
    return h(kind === "scenario" ? "a" : "a.whole", { href: pageOf(kind, id) }, words);
  });
}

function requirementCell(requirement) {
  return [idLink("requirement", requirement.id), " ", requirement.title];
}
