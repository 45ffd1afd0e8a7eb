
// One state of the LR automaton between its neighbours, and its row of the table. See `automaton::data`.

function exploreStates(automata) {
  const MOST_NEIGHBOURS = 12, MOST_ITEMS = 16, MOST_TOKENS = 12, MOST_LOOKAHEADS = 4, MOST_FOUND = 30;
  let kind, states, rules, items, shifted;
  const gotos = id => states[id].gotos.map(([target]) => target);
  const successors = id => [...gotos(id), ...shifted[states[id].shifts]];
  const isDisputed = id => states[id].special.some(([, , link]) => link);
  const link = (id, ...content) => element("a", { href: `#${kind}-${id}` }, content);
  const row = (className, ...cells) => element("tr", { className }, cells.map(cell => element("td", {}, cell)));
  const symbol = id => {
    const { token, rule } = states[id];
    return token === null ? element("span", { className: "rule" }, rules[rule].name) : chips([token])[0];
  };
  const view = byId("neighbours");
  let current = 0;

  function side(ids, isAfter) {
    const box = id => {
      const kernel = states[id].kernel.map(([item]) => items[item]);
      const name = element("strong", {}, `I${id} `);
      const node = link(id, isAfter ? [symbol(id), " ⇒ "] : [], name, element("span", { className: "muted" }, kernel[0]));
      return Object.assign(node, { className: isDisputed(id) ? "neighbour conflict" : "neighbour", title: kernel.join("\n") });
    };
    return some(ids, MOST_NEIGHBOURS, shown => shown.map(box), element("div", { className: "side" }));
  }

  function centre(id) {
    const state = states[id];
    const predicted = state.gotos.flatMap(([target, set]) => rules[states[target].rule].items.map(item => [item, set, "muted"]));
    const line = ([item, set, className = ""]) =>
      row(className, items[item], set === null ? "" : some(unrun(store.sets[set]), MOST_LOOKAHEADS, chips));
    const isStart = state.token === null && state.rule === null;
    const heading = element("div", {}, element("strong", {}, `I${id}`), isStart ? " start" : [" after ", symbol(id)]);
    const lines = some([...state.kernel, ...predicted], MOST_ITEMS, shown => [element("table", {}, shown.map(line))], element("div", {}));
    return element("div", { className: isDisputed(id) ? "centre conflict" : "centre" }, heading, lines);
  }

  function drawArrows() {
    const [before, middle, after, svg] = view.children;
    const origin = view.getBoundingClientRect(), box = middle.getBoundingClientRect();
    const at = (x, y) => `${x - origin.left + view.scrollLeft} ${y - origin.top}`;
    const arrows = (column, isAfter) => [...column.querySelectorAll("a")].map((node, index, all) => {
      const other = node.getBoundingClientRect();
      // The arrows that come in are all on the same symbol, and so they join.
      const inner = isAfter ? [box.right, box.top + box.height * (index + 1) / (all.length + 1)] : [box.left, box.top + box.height / 2];
      const outer = [isAfter ? other.left : other.right, other.top + other.height / 2];
      const [[x1, y1], [x2, y2]] = isAfter ? [inner, outer] : [outer, inner];
      return `<path class="edge" d="M${at(x1, y1)}C${at(x1 + 26, y1)} ${at(x2 - 34, y2)} ${at(x2 - 8, y2)}h8"/>`;
    });
    svg.innerHTML = [...arrows(before, false), ...arrows(after, true)].join("");
  }

  function tableRow(id) {
    const state = states[id];
    const special = new Set(state.special.map(([token]) => token));
    const isPlain = token => !special.has(token);
    const alike = new Map();
    for (const [token, entry, href] of state.special) {
      if (!alike.has(entry + href)) alike.set(entry + href, { entry, href, tokens: [] });
      alike.get(entry + href).tokens.push(token);
    }
    const reduce = number => `reduce ${number}: ${store.productions[number - 1]}`;
    const spelled = entry => entry.replace(/\b([sr])(\d+)/g, (_, letter, number) => letter === "s" ? `shift ${number}` : reduce(number));
    const rows = [...alike.values()].sort((a, b) => !a.href - !b.href).map(({ entry, href, tokens }) => {
      const text = entry.split("/").map(spelled).join("  /  ") || "error";
      const node = row("", href ? element("a", { href }, text) : text, some(tokens, MOST_TOKENS, chips));
      node.firstChild.className = href ? "conflict" : "settled";
      return node;
    });
    if (state.accepts && isPlain(0)) rows.push(row("", "accept", chips([0])));
    for (const [production, set] of state.reductions) {
      const tokens = unrun(store.sets[set]).filter(isPlain);
      if (tokens.length) rows.push(row("", reduce(production), some(tokens, MOST_TOKENS, chips)));
    }
    const moves = (name, targets) => {
      const draw = shown => shown.flatMap(target => [link(target, symbol(target), `\u00a0⇒\u00a0${target}`), "\u2003 "]);
      if (targets.length) rows.push(row("", name, some(targets, 2 * MOST_TOKENS, draw)));
    };
    moves("shift", shifted[state.shifts].filter(target => isPlain(states[target].token)));
    moves("go to", gotos(id));
    const head = element("thead", {}, element("tr", {}, element("th", {}, "Action"), element("th", {}, "On")));
    return element("table", { className: "plain" }, head, element("tbody", {}, rows));
  }

  const resized = new ResizeObserver(drawArrows);
  function show(id) {
    if (!states[id]) return;
    current = byId("state-number").value = id;
    const predecessors = [...states.keys()].filter(other => successors(other).includes(id));
    const svg = document.createElementNS("http://www.w3.org/2000/svg", "svg");
    view.replaceChildren(side(predecessors, false), centre(id), side(successors(id), true), svg);
    resized.disconnect();
    [view, ...view.querySelectorAll(":scope > div")].forEach(node => resized.observe(node));
    byId("state-row").replaceChildren(tableRow(id));
    document.querySelectorAll("#whole-graph .state").forEach((node, index) => node.classList.toggle("current", index === id && kind === "state"));
    return byId("states");
  }

  byId("state-number").oninput = ({ target }) => show(target.valueAsNumber);
  byId("state-search").oninput = ({ target }) => {
    const wanted = target.value.trim().toLowerCase();
    const fits = items.map(item => wanted && [item, item.replace(" •", "")].some(text => text.toLowerCase().includes(wanted)));
    const found = [...states.keys()].filter(id => states[id].kernel.some(([item]) => fits[item]));
    const links = some(found, MOST_FOUND, shown => shown.flatMap(id => [link(id, `I${id}`), " "]));
    byId("states-found").replaceChildren(...(wanted ? [found.length ? links : "No kernel item has that text."] : []));
  };
  byId("next-conflict").onclick = () => {
    const disputed = [...states.keys()].filter(isDisputed);
    show(disputed.find(id => id > current) ?? disputed[0]);
  };

  function choose(index, id) {
    if (kind !== automata[index].kind) {
      ({ kind, states, rules, items } = automata[index]);
      shifted = automata[index].shifts.map(unrun);
      byId("state-class").selectedIndex = index;
      byId("state-number").max = states.length - 1;
      byId("next-conflict").hidden = ![...states.keys()].some(isDisputed);
      byId("states-found").replaceChildren();
    }
    return show(id);
  }
  byId("state-class").onchange = ({ target }) => choose(target.selectedIndex, 0);
  automata.forEach(({ kind }, index) => routes.set(kind, id => choose(index, id)));
  choose(0, 0);
}

if (store.automata) exploreStates(store.automata);

// Pointing at a state of the whole graph picks its edges out.
document.querySelectorAll("#whole-graph .state").forEach((node, id) => {
  const edges = document.querySelectorAll(`#whole-graph [data-ends~="${id}"]`);
  node.onpointerenter = () => edges.forEach(edge => edge.classList.add("picked"));
  node.onpointerleave = () => edges.forEach(edge => edge.classList.remove("picked"));
});

// The whole graph starts out as wide as the page, unless that would make it too small to read.
const whole = byId("whole-graph");
const shrunk = whole ? (whole.clientWidth - 2 * parseFloat(getComputedStyle(whole).paddingLeft)) / whole.firstChild.width.baseVal.value : 1;
if (shrunk < 1) {
  const button = element("button", { type: "button" });
  const fit = isFitted => (button.textContent = whole.classList.toggle("fitted", isFitted) ? "Actual size" : "Fit to page");
  button.onclick = () => fit(!whole.classList.contains("fitted"));
  whole.before(element("div", { className: "bar" }, button));
  fit(shrunk > 0.55);
}
