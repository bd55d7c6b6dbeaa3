// A step is a column of the table or, once they are all filled, a pointer on the way back.
// Words and tags reach the page only as textContent, or as text in the parsed drawing.
function enliven(host) {
  const { finding, columns, wayBack, fault, leftwards } = JSON.parse(host.dataset.steps);
  const encoded = host.querySelector("img").getAttribute("src").split(",")[1];
  const source = new TextDecoder().decode(Uint8Array.from(atob(encoded), (c) => c.charCodeAt(0)));
  const svg = new DOMParser().parseFromString(source, "image/svg+xml").documentElement;
  // A shadow root hides the still picture, and keeps the page's styles and MathJax out.
  const root = host.attachShadow({ mode: "open" });
  root.innerHTML = controls;
  const part = (name) => root.querySelector(`.${name}`);
  const lastStep = columns.length + wayBack.length - 1;
  const places = new Map(
    columns.flatMap((column, step) => column.map((panel, row) => [panel.key, [step, row]])),
  );
  let step = 0;
  let row = 0;

  function go(newStep, newRow = row) {
    step = Math.max(0, Math.min(newStep, lastStep));
    row = Math.max(0, Math.min(newRow, columns[0].length - 1));
    const followed = wayBack.slice(0, Math.max(0, step - columns.length + 1));
    const panel = followed.at(-1) ?? columns[step][row] ?? columns[step][0];
    const path = followed.length ? ["end", ...followed.map((each) => each.key)] : [];
    for (const cell of svg.querySelectorAll(".cell")) {
      const key = cell.dataset.key;
      cell.classList.toggle("later", places.get(key)[0] > step);
      cell.classList.toggle("chosen", key === panel.key);
      cell.classList.toggle("on-path", path.includes(key));
    }
    showWorking(panel);
    part("back").ariaDisabled = step === 0;
    part("next").ariaDisabled = part("finish").ariaDisabled = step === lastStep;
    const { x, width } = svg.querySelector(".chosen .box").getBBox();
    part("drawing").scrollLeft = x + width / 2 - part("drawing").clientWidth / 2;
  }

  function showWorking(panel) {
    part("heading").textContent = panel.heading;
    part("conclusion").textContent = panel.conclusion;
    part("conclusion").classList.toggle("faulty", step < columns.length && panel.key === fault);
    const table = root.querySelector("table");
    table.replaceChildren();
    [panel.header, ...panel.rows].forEach((texts, index) => {
      const line = table.insertRow();
      line.classList.toggle("winner", index - 1 === panel.winner);
      for (const text of texts) {
        line.appendChild(document.createElement(index ? "td" : "th")).textContent = text;
      }
    });
  }

  const rightwards = leftwards ? -1 : 1;
  const keys = {
    ArrowRight: () => go(step + rightwards),
    ArrowLeft: () => go(step - rightwards),
    ArrowDown: () => go(step, row + 1),
    ArrowUp: () => go(step, row - 1),
    Home: () => go(0),
    End: () => go(lastStep),
  };
  part("stepper").addEventListener("keydown", (event) => {
    if (!keys[event.key] || event.altKey || event.ctrlKey || event.metaKey) return;
    event.preventDefault();
    event.stopPropagation();
    keys[event.key]();
  });
  part("back").onclick = () => go(step - 1);
  part("next").onclick = () => go(step + 1);
  part("finish").onclick = keys.End;
  part("to-fault").onclick = () => go(...places.get(fault));
  part("to-fault").hidden = !fault;
  svg.onclick = (event) => {
    const cell = event.target.closest(".cell");
    if (cell) go(...places.get(cell.dataset.key));
  };

  svg.classList.remove("still");
  part("drawing").append(svg);
  part("finding").textContent = finding;
  part("finding").classList.toggle("faulty", Boolean(fault));
  go(...(places.get(fault) ?? [0, 0]));
}

for (const host of document.querySelectorAll(".seqlab-trellis[data-steps]")) {
  if (!host.shadowRoot) enliven(host);
}
