// The theme, the store, long sets, menus of parts, and links. The scripts are joined into one module.

const byId = id => document.getElementById(id);

/** Children that are strings become text, never markup. */
function element(tag, properties, ...children) {
  const node = Object.assign(document.createElement(tag), properties);
  node.append(...children.flat(2));
  return node;
}

/** The inverse of `store::runs`. */
function unrun(runs) {
  const numbers = [];
  for (let at = 0; at < runs.length; at += 2) {
    for (let offset = 0; offset < runs[at + 1]; offset++) numbers.push(runs[at] + offset);
  }
  return numbers;
}

async function unpack(base64) {
  const bytes = Uint8Array.from(atob(base64), character => character.charCodeAt(0));
  return new Response(new Response(bytes).body.pipeThrough(new DecompressionStream("deflate"))).json();
}

const store = await unpack(byId("store").textContent);

const chips = tokens => tokens.flatMap(token => [element("kbd", {}, store.tokens[token]), " "]);

/** The first `most` of `items`, and a button that draws them all. */
function some(items, most, draw, container = element("span", {})) {
  const shown = items.length > most + 1 ? most : items.length;
  container.append(...draw(items.slice(0, shown)));
  if (shown < items.length) {
    const onclick = () => container.replaceChildren(...draw(items));
    container.append(element("button", { className: "more", type: "button", onclick }, `${items.length - shown} more`));
  }
  return container;
}

byId("theme").onclick = () => {
  const style = document.documentElement.style;
  const isDark = style.colorScheme ? style.colorScheme === "dark" : matchMedia("(prefers-color-scheme: dark)").matches;
  style.colorScheme = isDark ? "light" : "dark";
};

/** For each kind of `#KIND-N`, what brings number N onto the page. It may return the element to scroll to. */
const routes = new Map();

const menus = [...document.querySelectorAll(".parts")].map(parts => {
  const [kind, select] = [parts.dataset.kind, parts.querySelector("select")];
  const show = index => {
    if (!(index in store[kind])) return;
    select.selectedIndex = index;
    // This is the report's own markup, in which all text is escaped.
    parts.querySelector(".part").innerHTML = store[kind][index];
  };
  // The other menus follow to the same rule.
  const choose = index => {
    show(index);
    for (const other of menus.filter(other => other.select !== select)) {
      other.show([...other.select.options].findIndex(option => option.text === select.options[index]?.text));
    }
    return parts;
  };
  select.onchange = () => choose(select.selectedIndex);
  routes.set(kind, choose);
  return { select, show };
});

function follow(hash) {
  const [, kind, number] = /^#(.*)-(\d+)$/.exec(hash) ?? [];
  const target = routes.get(kind)?.(Number(number)) ?? byId(hash.slice(1));
  if (!target) return;
  for (let details = target.closest("details"); details; details = details.parentElement.closest("details")) details.open = true;
  target.scrollIntoView({ block: kind?.startsWith("state") ? "nearest" : "start" });
}

addEventListener("hashchange", () => follow(location.hash));
addEventListener("click", ({ target }) => {
  const more = target.closest("button[data-set]");
  if (more) {
    more.previousElementSibling.replaceChildren(...chips(unrun(store.sets[more.dataset.set])));
    more.remove();
  }
  // A link to where the address already points changes no hash.
  const link = target.closest("a");
  if (link && (link.hash ?? link.href.baseVal) === location.hash) follow(location.hash);
});
