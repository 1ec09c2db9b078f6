// The frame, the addresses and the keyboard.

const LISTS = new Map([
  ["", overviewPage],
  ["matrix", matrixPage],
  ["evidence", evidencePage],
]);
const RECORDS = new Map([
  ["requirement", { records: requirements, page: requirementPage, under: "matrix" }],
  ["entry", { records: entries, page: entryPage, under: "evidence" }],
  ["scenario", { records: scenarios, page: scenarioPage, under: "evidence" }],
  ["departure", { records: departures, page: departurePage, under: "" }],
]);

const lastListings = new Map();
const main = h("main");
const tabs = new Map(
  [...LISTS.keys()].map((name) => [name, h("a", capitalised(name || "overview"))]),
);
let listing = null;

function pageAt(address) {
  const [, kind, id, query] = address.match(/^#?\/?([^/?]*)\/?([^?]*)\??(.*)$/s);
  if (LISTS.has(kind)) return { ...LISTS.get(kind)(new URLSearchParams(query)), under: kind };
  const { records, page, under } = RECORDS.get(kind) ?? {};
  const record = records?.get(decoded(id));
  if (record) return { ...page(record), under };
  const lead = h(
    "p.lead",
    `This site has no page for “${decoded(id) || kind}”. It may have been renamed or removed.`,
  );
  return {
    title: "Not found",
    content: [
      pageHead("", "", "Not found", lead),
      h("a", { href: listOf("matrix") }, "Search the matrix"),
    ],
  };
}

function decoded(text) {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}

/** A list's tab leads back to it as it was left. */
const addressOfList = (name) => listOf(name, lastListings.get(name)?.query);

function showPage() {
  const page = pageAt(location.hash);
  listing?.nearEnd.disconnect();
  listing = page.listing;
  if (listing) lastListings.set(page.under, listing);
  document.title = [page.title?.trim(), mission.title].filter(Boolean).join(" · ");
  document.body.classList.toggle("wide", Boolean(listing));
  main.replaceChildren(h("div.page", page.content));
  for (const [name, tab] of tabs) {
    tab.href = addressOfList(name);
    tab.setAttribute("aria-current", name === page.under && "page");
  }
}

/** On the way back, return to the link by which the page was left. */
function onNavigation() {
  showPage();
  const { rows, scroll = 0, link } = history.state ?? {};
  listing?.show(rows ?? 0);
  (main.querySelectorAll("a")[link] ?? main.querySelector("h1")).focus({ preventScroll: true });
  scrollTo(0, scroll);
}

function rememberPlace(event) {
  const anchor = event.target.closest("a");
  if (!anchor) return;
  const link = [...main.querySelectorAll("a")].indexOf(anchor);
  history.replaceState({ rows: listing?.shown, scroll: scrollY, link }, "");
}

function search() {
  if (!listing) {
    history.pushState(null, "", addressOfList("matrix"));
    onNavigation();
  }
  listing.search.focus();
  listing.search.select();
}

const KEYS = new Map([
  ["/", search],
  ["n", () => main.querySelector("[rel=next]")?.click()],
  ["p", () => main.querySelector("[rel=prev]")?.click()],
]);

function onKey(event) {
  const typing = event.target.matches("input, select");
  if (typing || event.ctrlKey || event.metaKey || event.altKey || !KEYS.has(event.key)) return;
  event.preventDefault();
  KEYS.get(event.key)();
}

function frame() {
  const skip = h(
    "button.skip",
    { onclick: () => main.querySelector("h1").focus() },
    "Skip to the content",
  );
  const logo = mission.logo && h("img", { src: mission.logo, alt: "" });
  const keys = Object.entries({
    search: ["/"],
    rows: ["↑", "↓"],
    "next and previous": ["n", "p"],
  }).map(([action, names]) =>
    h(
      "span",
      names.map((name) => h("kbd", name)),
      action,
    ),
  );
  return [
    h(
      "header.top",
      skip,
      h(
        "div.inner",
        h("p.brand", logo, h("span", mission.title)),
        h("nav", { "aria-label": "Site" }, [...tabs.values()]),
        h("button.find", { onclick: search }, "Search ", h("kbd", { "aria-hidden": true }, "/")),
      ),
    ),
    main,
    h(
      "footer",
      h(
        "div.inner",
        h("p", `Written by closeout ${mission.version} · Git commit ${mission.revision}`),
        h("p.keys", keys),
      ),
    ),
  ];
}

history.scrollRestoration = "manual";
document.body.append(...frame());
showPage();
addEventListener("hashchange", onNavigation);
addEventListener("click", rememberPlace);
addEventListener("keydown", onKey);
addEventListener("beforeprint", () => {
  listing?.show(Infinity);
  for (const details of main.querySelectorAll("details")) details.open = true;
});
