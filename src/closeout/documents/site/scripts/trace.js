// A requirement's trace as a layered graph, from what it serves to what its evidence rests on.
//
// The rows of a layer have one height, so edges are placed by arithmetic, not by measuring the
// page, and hold at any width and in print. A node's `from` lists nodes of the layer before it.

const NODES_OF_A_KIND = 6;
const ROW_REM = 5.4;
const INPUT_ROW_REM = 3.2;

function traceGraph(requirement) {
  const parents = requirementNodes(requirement.parents, { child: requirement.id });
  const centre = { ...requirementNode(requirement), href: null, from: parents };
  const children = requirementNodes(requirement.children, { parent: requirement.id });
  const evidence = fewOf(byWeight(requirement.evidence), evidenceNode, {
    href: listOf("evidence", { verifies: requirement.id }),
    nouns: "items",
  });
  const records = (requirement.departures ?? []).map((id) => departureNode(departures.get(id)));
  const below = [...children, ...evidence, ...records].map((node) => ({ ...node, from: [centre] }));
  const belowName = [children.length && "children", evidence.length + records.length && "evidence"];
  const layers = [
    { name: "Parents", width: 15, row: ROW_REM, nodes: parents },
    { name: "This requirement", width: 15, row: ROW_REM, nodes: [centre] },
    {
      name: capitalised(belowName.filter(Boolean).join(" and ")),
      width: 21,
      row: ROW_REM,
      nodes: below,
    },
    { name: "Inputs", width: 21, row: INPUT_ROW_REM, nodes: inputNodes(below) },
  ].filter((layer) => layer.nodes.length);
  if (layers.length === 1) return nothing("It has no parent, no child and no evidence.");

  const height = Math.max(...layers.map(({ row, nodes }) => row * nodes.length));
  const columns = layers.map((layer, index) => [
    index > 0 && edges(layers[index - 1], layer, height),
    h(
      "div.layer",
      { style: `--row: ${layer.row}rem; --width: ${layer.width}rem` },
      h("h3", layer.name),
      h(
        "ul",
        layer.nodes.map((n) => nodeBox(n, n === centre)),
      ),
    ),
  ]);
  return h("div.trace", { style: `--height: ${height}rem` }, columns);
}

/** Return a node for each item, or for the first few and one that leads to the rest. */
function fewOf(items, nodeOf, { href, nouns }) {
  if (items.length <= NODES_OF_A_KIND + 1) return items.map(nodeOf);
  const rest = items.slice(NODES_OF_A_KIND);
  const more = { name: `and ${number(rest.length)} more ${nouns}`, href, tone: "idle", rest };
  return [...items.slice(0, NODES_OF_A_KIND).map(nodeOf), { ...more, dashed: true }];
}

function requirementNodes(ids, filters) {
  const linked = ids.map((id) => requirements.get(id));
  // Those that fail are never the ones left out.
  const rank = ({ compliance }) => WORST_FIRST.indexOf(compliance ?? "not-applicable");
  if (linked.length > NODES_OF_A_KIND + 1) linked.sort((a, b) => rank(a) - rank(b));
  return fewOf(linked, requirementNode, { href: listOf("matrix", filters), nouns: "requirements" });
}

function requirementNode(requirement) {
  const external = isExternal(requirement);
  return {
    name: requirement.id,
    title: requirement.title || requirement.text,
    state: external ? "owned elsewhere" : `${requirement.compliance}, ${requirement.status}`,
    tone: external ? "idle" : statuses.get(requirement.compliance).tone,
    dashed: external,
    href: pageOf("requirement", requirement.id),
  };
}

function evidenceNode(evidence) {
  const { kind, id, method, title, model } = evidence;
  const [state, tone] = evidenceState(evidence);
  const name = kind === "entry" ? `${capitalised(method)} ${id}` : "Scenario";
  return {
    name: model ? `${name} · ${model}` : name,
    title,
    state,
    tone,
    dashed: !wasRun(evidence),
    href: pageOf(kind, id),
    inputs: kind === "scenario" ? scenarios.get(id).inputs : [],
  };
}

function departureNode({ id, kind, title, covers, status }) {
  const [state, href] = [`${kind}, ${status}`, pageOf("departure", id)];
  return { name: id, title: title || covers, state, tone: TONES[status] ?? "idle", href };
}

/** Inputs that are not firm come first, since they are what holds a verdict back. */
function inputNodes(evidenceNodes) {
  const reads = evidenceNodes.flatMap((node) =>
    (node.inputs ?? []).filter((input) => input.basis).map((input) => ({ input, node })),
  );
  const inputs = [...grouped(reads, ({ input }) => `${input.kind} ${input.name}`).values()]
    .map((same) => ({ ...same[0].input, from: same.map(({ node }) => node) }))
    .sort((a, b) => isFirm(a.basis) - isFirm(b.basis));
  const nodeOf = ({ name, value, kind, basis, from }) => {
    const tone = isFirm(basis) ? "idle" : "warn";
    return { name, state: `${basis} · ${value || kind}`, tone, href: from[0].href, from };
  };
  return fewOf(inputs, nodeOf, { nouns: "inputs" }).map((node) => {
    if (!node.rest) return node;
    const from = [...new Set(node.rest.flatMap((input) => input.from))];
    const weak = node.rest.filter((input) => !isFirm(input.basis)).length;
    const state = weak ? `${weak} not firm` : "all firm";
    return { ...node, from, state, tone: weak ? "warn" : "idle", href: from[0].href };
  });
}

function nodeBox({ name, title, state, tone, dashed, href }, isCentre) {
  const classes = `${tone}${dashed ? ".dashed" : ""}${isCentre ? ".centre" : ""}`;
  const whole = [name, title, state].filter(Boolean).join("\n");
  const lines = [h("b", name), title && h("span", title), state && h("em", state)];
  return h(
    "li",
    h(`${href ? "a" : "div"}.node.${classes}`, { href, title: whole }, joined(lines, " ")),
  );
}

function edges(left, right, height) {
  const middle = ({ row, nodes }, node) =>
    height / 2 + row * (nodes.indexOf(node) - (nodes.length - 1) / 2);
  const paths = right.nodes.flatMap((node) =>
    node.from.map((source) => {
      const [start, end] = [middle(left, source), middle(right, node)];
      const d = `M0 ${start}C.5 ${start} .5 ${end} 1 ${end}`;
      return svg(node.dashed || source.dashed ? "path.dashed" : "path", { d });
    }),
  );
  const frame = { viewBox: `0 0 1 ${height}`, preserveAspectRatio: "none", "aria-hidden": true };
  return svg("svg.edges", frame, paths);
}
