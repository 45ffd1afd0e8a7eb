
// Stepping through the trace: the table, the input and the tree keep in step.

function stepThrough(stepper) {
  const rows = [...stepper.querySelectorAll("#steps tbody tr")];
  const tokens = [...byId("step-input").children];
  const nodes = [...stepper.querySelectorAll("#tree [data-step]")];
  let current = 0;

  function mark(parts, key, now) {
    for (const part of parts) {
      const when = Number(part.dataset[key]);
      part.classList.toggle("past", when < now);
      part.classList.toggle("current", when === now);
      part.classList.toggle("future", when > now);
    }
  }

  /** Scrolls the pane alone, and not the page. */
  function reveal(pane, selector, sideways) {
    const inner = pane?.querySelector(selector)?.getBoundingClientRect();
    if (!inner) return;
    const outer = pane.getBoundingClientRect(), MARGIN = 60;
    const past = (start, end) => Math.min(0, inner[start] - outer[start] - MARGIN) || Math.max(0, inner[end] - outer[end] + MARGIN);
    pane.scrollBy(sideways ? past("left", "right") : 0, past("top", "bottom"));
  }

  function show(index) {
    current = byId("step-slider").value = Math.max(0, Math.min(rows.length - 1, index));
    const step = Number(rows[current].dataset.step);
    mark([...rows, ...nodes], "step", step);
    mark(tokens, "position", Number(rows[current].dataset.position));
    byId("step-count").value = `step ${step + 1} of ${Number(rows.at(-1).dataset.step) + 1}`;
    byId("step-first").disabled = byId("step-back").disabled = current === 0;
    byId("step-last").disabled = byId("step-next").disabled = current === rows.length - 1;
    // A button that is disabled while it has the focus would swallow the arrow keys.
    if (document.activeElement.disabled) stepper.focus({ preventScroll: true });
    reveal(byId("steps"), ".current", false);
    reveal(byId("step-input"), ".current", true);
    reveal(byId("tree"), "g.current", true);
  }

  const moves = {
    Home: ["step-first", () => 0],
    ArrowLeft: ["step-back", () => current - 1],
    ArrowRight: ["step-next", () => current + 1],
    End: ["step-last", () => rows.length - 1],
  };
  for (const [id, to] of Object.values(moves)) byId(id).onclick = () => show(to());
  stepper.onkeydown = event => {
    if (!moves[event.key] || event.altKey || event.metaKey) return;
    event.preventDefault();
    show(moves[event.key][1]());
  };
  byId("step-slider").oninput = ({ target }) => show(target.valueAsNumber);
  rows.forEach((row, index) => (row.onclick = () => show(index)));
  // Where the tree does not fit beside the table, both are lower, so that a screen holds them and the buttons.
  stepper.classList.toggle("stacked", byId("tree")?.offsetTop > byId("steps").offsetTop);
  if (rows.length) show(rows.length - 1);
}

if (byId("stepper")) stepThrough(byId("stepper"));
follow(location.hash);
