// Draws a plotly figure once, at its final size and in the page's colours, and later only if it changes.
// The page's first chart and those in view are drawn at once, the others when scrolled to, printed or at rest.

const REST_MS = 700;
const PURGE_MS = 2000;
const PHONE_PIXELS = 560;
const CORNERS = { width: 24, height: 24, path: "M2 2h8v3H5v5H2zM22 2v8h-3V5h-5V2zM2 22v-8h3v5h5v3zM22 22h-8v-3h5v-5h3z" };

export default function ({ data, parentElement, setTriggerValue }) {
  const page = (window.planifierCharts ??= watch(data.library));
  const box = parentElement.querySelector(".pf-chart") ?? add(page, parentElement);
  Object.assign(box, { given: data, send: setTriggerValue });
  // After a drop (drag.js), the new value is painted before the chart holds up the page.
  if (box.yields) requestAnimationFrame(() => setTimeout(() => draw(box)));
  else if (isUrgent(box)) draw(box);
  box.yields = false;
  drawAtRest(page);
  return () => {
    if (box.isConnected) return; // Streamlit also cleans up after a call that newer data overtook
    page.boxes.delete(box);
    page.views.unobserve(box);
    page.sizes.unobserve(box);
    // Plotly finishes a drawing in later turns, and fails there if the plot has been purged.
    Promise.allSettled([box.drawing]).then(() => setTimeout(() => window.Plotly?.purge(box.firstChild), PURGE_MS));
  };
}

const isUrgent = (box) => box.inView || box === document.querySelector(".pf-chart");

function watch(library) {
  const page = { boxes: new Set() };
  const drawInView = () => (page.boxes.forEach((box) => isUrgent(box) && draw(box)), drawAtRest(page));
  page.views = new IntersectionObserver((changes) => {
    for (const { target, isIntersecting } of changes) target.inView = isIntersecting;
    drawInView();
  });
  page.sizes = new ResizeObserver((changes) => {
    if (changes.some(({ target }) => target.drawn)) drawInView();
  });
  addEventListener("beforeprint", () => page.boxes.forEach(draw));
  addEventListener("keydown", ({ key }) => key === "Escape" && page.boxes.forEach((box) => box.classList.remove("pf-full")));
  import(new URL(library, document.querySelector("script[src*='static/js/']").src)).then(() => {
    takeOverOperations();
    page.loaded = true;
    drawInView();
  });
  return page;
}

function add(page, parent) {
  const box = parent.appendChild(document.createElement("div"));
  box.className = "pf-chart";
  box.append(document.createElement("div"));
  page.boxes.add(box);
  page.sizes.observe(box);
  page.views.observe(box);
  return box;
}

// One at a time, so that a click never waits for more than one.
function drawAtRest(page, delay = REST_MS) {
  clearTimeout(page.timer);
  page.timer = setTimeout(() => [...page.boxes].some(draw) && drawAtRest(page, 30), delay);
}

// Says whether there was anything to draw.
function draw(box) {
  const { clientWidth: width, clientHeight: height } = box;
  if (!window.planifierCharts?.loaded || !width) return false;
  const [plot, style, { figure, toolbar }] = [box.firstChild, getComputedStyle(box), box.given];
  const theme = ["text-color", "background-color", "border-color", "font"].map((name) => style.getPropertyValue(`--st-${name}`));
  const look = JSON.stringify([width, height, theme, toolbar]);
  if (box.drawn?.figure === figure && box.drawn.look === look) return false;

  // The user's zoom lasts until the figure itself changes.
  const [first, uirevision] = [!box.drawn, box.drawn?.figure === figure ? box.drawn.uirevision : performance.now()];
  box.drawn = { figure, look, uirevision };
  const { data, layout } = JSON.parse(figure);
  Object.assign(layout, { width, height, uirevision, template: template(...theme) });
  if (layout.title?.text) layout.title.text = `<b>${layout.title.text}</b>`;
  if (width < PHONE_PIXELS) layout.annotations?.filter(({ name }) => name === "heading").forEach(fold);
  box.drawing = Plotly.react(plot, data, layout, configuration(box));
  if (first) plot.on("plotly_click", ({ points: [{ x, y, customdata }] }) => box.given.clickable && box.send("point", { x, y, customdata }));
  return true;
}

// A heading's figures go on a line of their own.
function fold(heading) {
  Object.assign(heading, { text: heading.text.replace("</b> · ", "</b><br>"), align: "left", font: { size: 11 }, borderpad: 0 });
}

// Plotly starts afresh when its configuration is another, and a new function makes it so.
function configuration(box) {
  const { toolbar, enlarge } = box.given;
  box.enlarge ??= () => box.classList.toggle("pf-full");
  const button = { name: "enlarge", title: enlarge, icon: CORNERS, click: box.enlarge };
  return { ...toolbar, modeBarButtons: [...toolbar.modeBarButtons, [button]] };
}

function template(ink, paper, border, family) {
  const [r, g, b] = ink.match(/\w\w/g).map((digits) => parseInt(digits, 16));
  const [soft, faint] = [0.7, 0.1].map((alpha) => `rgba(${r},${g},${b},${alpha})`);
  const [small, title] = [{ color: soft, size: 12 }, { font: { color: soft, size: 14 } }];
  const axis = { gridcolor: faint, zerolinecolor: faint, tickcolor: faint, tickfont: small, title, automargin: true };
  return {
    data: { scatter: [{ marker: { line: { width: 0 } } }] },
    layout: {
      font: { ...small, family },
      title: { font: { color: ink }, xanchor: "left" },
      legend: { valign: "top", font: { color: ink, size: 12 } },
      hoverlabel: { bgcolor: paper, bordercolor: border, font: { ...small, family } },
      paper_bgcolor: paper,
      plot_bgcolor: paper,
      margin: { pad: 8 },
      xaxis: { ...axis, showgrid: false, zeroline: false },
      yaxis: axis,
    },
  };
}
