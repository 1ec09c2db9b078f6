// A table with search and filters, which are kept in the address so that a view can be sent on.
//
// A list is {name, nouns, items, wordsOf, filters, header, cellsOf, addressOf, orders}. A filter is
// {key, label, valuesOf}, with `choices` to fix their order, `badge` to show them as buttons, or
// `hidden` if only links set it.

// Laying out rows is the slow part. So they come a screenful at a time, between keystrokes, and
// only until the table reaches well past the window.
const ROWS_AT_ONCE = 15;
const AHEAD_PX = 15000;
const LONG_LIST = 100;

const folded = (text) => text.normalize("NFKD").replace(/\p{M}/gu, "").toLowerCase();

/** Return the words of a search; those in double quotes stay together. */
function termsOf(search) {
  const terms = [...search.matchAll(/"([^"]*)"?|\S+/g)].map((match) => match[1] ?? match[0]);
  return terms.map((term) => term.trim().replace(/\s+/g, " ")).filter(Boolean);
}

class Listing {
  constructor(list, query) {
    this.list = list;
    this.query = query;
    list.index ??= list.items.map((item) => ({
      item,
      words: folded(list.wordsOf(item).flat(2).join(" ").replace(/\s+/g, " ")),
      values: new Map(list.filters.map((f) => [f.key, [f.valuesOf(item)].flat()])),
    }));
    this.table = table(list.header, [], `.listing.${list.name}`);
    this.count = h("span", { role: "status" });
    this.conditions = h("span.conditions");
    this.reset = h("button.quiet", { onclick: () => this.clear() }, "Clear filters");
    this.all = h("button.quiet", { onclick: () => this.showAll() }, "Load every row");
    this.end = h("div");
    this.nearEnd = new IntersectionObserver(
      ([end]) => end.isIntersecting && this.show(this.shown + ROWS_AT_ONCE),
      { rootMargin: `${AHEAD_PX}px 0px` },
    );
    this.none = nothing(
      list.items.length ? "Nothing matches." : `There are no ${list.nouns[1]} yet.`,
    );
    this.controls = h("div.controls", { role: "search" }, this.makeControls());
    const summary = h("p.summary", this.count, this.conditions, this.reset, this.all);
    this.element = h("div", this.controls, summary, this.table, this.none, this.end);
    this.table.addEventListener("keydown", (event) => this.moveBetweenRows(event));
    this.update();
  }

  makeControls() {
    this.search = h("input", {
      type: "search",
      "aria-label": `Search ${this.list.nouns[1]}`,
      placeholder: this.list.hint,
      value: this.query.get("q"),
      oninput: () => this.set("q", [this.search.value]),
      onkeydown: (event) => this.leaveSearch(event),
    });
    const shown = this.list.filters.filter((filter) => !filter.hidden);
    const menus = shown.filter((filter) => !filter.badge).map((filter) => this.menuFor(filter));
    const orders = Object.keys(this.list.orders);
    const order = this.menu("order", "Order", "as written", orders);
    this.buttons = [];
    const buttons = shown.filter((filter) => filter.badge).map((filter) => this.buttonsFor(filter));
    return [h("div.fields", this.search, menus, order), buttons];
  }

  choicesOf({ key, choices }) {
    const present = new Set(this.list.index.flatMap(({ values }) => values.get(key)));
    const all = choices?.filter((choice) => present.has(choice)) ?? [...present].sort();
    return [...new Set([...all, ...this.query.getAll(key)])].filter(Boolean);
  }

  menuFor(filter) {
    const { key, label, short = String } = filter;
    const choices = this.choicesOf(filter);
    const fitsAll = (choice) =>
      this.list.index.every(({ values }) => values.get(key).includes(choice));
    const useless = !this.query.has(key) && choices.every(fitsAll);
    return !useless && this.menu(key, label, "any", choices, short);
  }

  menu(key, label, unset, choices, short = String) {
    const options = choices.map((value) => h("option", { value }, short(value)));
    const onchange = () => this.set(key, [select.value]);
    const select = h("select", { onchange }, h("option", { value: "" }, unset), options);
    select.value = choices.includes(this.query.get(key)) ? this.query.get(key) : "";
    return h("label", h("span", label), select);
  }

  buttonsFor(filter) {
    const { key, label, badge, choices } = filter;
    const buttons = this.choicesOf(filter)
      .filter((value) => choices.includes(value))
      .map((value) => {
        const onclick = () => {
          const chosen = this.query.getAll(key);
          this.set(
            key,
            chosen.includes(value) ? chosen.filter((v) => v !== value) : [...chosen, value],
          );
        };
        const tally = h("span.tally");
        const button = h("button.choice", { onclick }, badge(value), " ", tally);
        this.buttons.push({ key, value, button, tally });
        return button;
      });
    return h("div.choices", { role: "group", "aria-label": label }, buttons);
  }

  set(key, values) {
    this.query.delete(key);
    for (const value of values.filter(Boolean)) this.query.append(key, value);
    this.update();
    this.keepInAddress();
  }

  clear() {
    this.query = new URLSearchParams();
    for (const field of this.controls.querySelectorAll("input, select")) field.value = "";
    this.update();
    this.keepInAddress();
    this.search.focus();
  }

  keepInAddress() {
    history.replaceState(history.state, "", listOf(this.list.name, this.query));
  }

  update() {
    const { list, query } = this;
    const terms = termsOf(query.get("q") ?? "");
    const sought = terms.map(folded);
    const found = list.index.filter(({ words }) => sought.every((term) => words.includes(term)));
    const set = list.filters
      .map((f) => ({ ...f, chosen: query.getAll(f.key) }))
      .filter((f) => f.chosen.length);
    const passing = (filters) =>
      found.filter(({ values }) =>
        filters.every((f) => f.chosen.some((v) => values.get(f.key).includes(v))),
      );

    for (const { key, value, button, tally } of this.buttons) {
      const instead = [{ key, chosen: [value] }, ...set.filter((filter) => filter.key !== key)];
      tally.textContent = number(passing(instead).length);
      button.setAttribute("aria-pressed", query.getAll(key).includes(value));
    }
    this.matches = this.ordered(
      passing(set).map(({ item }) => item),
      sought.join(" "),
    );
    const pattern = terms.length && new RegExp(anyOf(terms), "i");
    this.mark = (text) => (pattern ? wrapMatches(text, pattern, (hit) => h("mark", hit)) : text);

    const conditions = set.map(
      ({ label, chosen }) => `${label.toLowerCase()} ${chosen.join(" or ")}`,
    );
    if (terms.length) conditions.unshift(`search “${query.get("q").trim()}”`);
    const all = counted(list.items.length, ...list.nouns);
    this.count.textContent = conditions.length ? `${number(this.matches.length)} of ${all}` : all;
    this.conditions.textContent = conditions.map((condition) => ` · ${condition}`).join("");
    this.reset.hidden = !conditions.length;
    this.none.hidden = this.matches.length > 0;
    this.table.hidden = !this.matches.length;
    this.table.tBodies[0].replaceChildren();
    this.show(ROWS_AT_ONCE);
  }

  /** An item whose ID is the whole search comes first, ahead of those that only mention it. */
  ordered(items, search) {
    const order = this.query.get("order");
    const rankOf = Object.hasOwn(this.list.orders, order) ? this.list.orders[order] : () => 0;
    const ranked = items.map((item) => ({
      item,
      rank: rankOf(item),
      named: item.id.toLowerCase() === search,
    }));
    ranked.sort((a, b) => b.named - a.named || (a.rank > b.rank) - (a.rank < b.rank));
    return ranked.map(({ item }) => item);
  }

  get shown() {
    return this.table.tBodies[0].rows.length;
  }

  /** Grow the table to `count` rows. */
  show(count) {
    const { header, cellsOf } = this.list;
    const rows = document.createDocumentFragment();
    for (const item of this.matches.slice(this.shown, count)) {
      rows.append(tableRow(header, cellsOf(item, this.mark)));
    }
    this.table.tBodies[0].append(rows);
    const whole = this.shown === this.matches.length;
    this.all.hidden = whole || this.matches.length <= LONG_LIST;
    // Observing afresh reports the end again, even if it has stayed within reach.
    this.nearEnd.disconnect();
    if (!whole) this.nearEnd.observe(this.end);
  }

  /** For the browser's own search, and for copying. */
  showAll() {
    this.show(Infinity);
    this.focusRow(0);
  }

  focusRow(index) {
    this.show(index + 1);
    const target = index < 0 ? this.search : this.table.tBodies[0].rows[index]?.querySelector("a");
    target?.focus();
  }

  leaveSearch(event) {
    if (event.isComposing || !this.matches.length) return;
    if (event.key === "Enter") location.hash = this.list.addressOf(this.matches[0]);
    if (event.key === "ArrowDown") {
      event.preventDefault();
      this.focusRow(0);
    }
  }

  moveBetweenRows(event) {
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (!step) return;
    event.preventDefault();
    this.focusRow(event.target.closest("tr").sectionRowIndex + step);
  }
}
