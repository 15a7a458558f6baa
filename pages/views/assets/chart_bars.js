// The operations of a Gantt chart, as one path for each look. Plotly would make, style and measure several
// elements for each bar. It still does the axes, hovers, zoom and PNG.
// This leans on plotly's insides. Should they be other than expected, plotly draws the bars itself.

const SVG = "http://www.w3.org/2000/svg";
const LABEL_MARGIN_PIXELS = 4;
const LINE_HEIGHT = 1.3;
const ENTITIES = { "&lt;": "<", "&gt;": ">", "&amp;": "&" };

const isOperations = (points) => points[0].trace.meta === "operations";
const giveWay = (error) => console.warn("Plotly draws the Gantt chart's bars, which is slower.", error);

function takeOverOperations() {
  try {
    // Plotly shows its module for bars only in a figure whose defaults it has filled in.
    const sample = { data: [{ type: "bar", x: [1] }], layout: {}, _context: { locale: "en", locales: {} } };
    Plotly.Plots.graphJson(sample, true, "keepdata", "object", true);
    const module = sample._fullData[0]._module;
    module.plot = withOperations(module.plot);
  } catch (error) {
    giveWay(error);
  }
}

function withOperations(plot) {
  return (...given) => {
    const [chart, axes, traces, layer, ...more] = given;
    const clear = () => chart.querySelectorAll?.(".pf-bars").forEach((group) => group.remove());
    try {
      clear();
      // Such a trace goes to plotly without its points, and gets an empty group, in order and clipped.
      const emptied = traces.map((points) => (isOperations(points) ? { 0: points[0], length: 0, points } : points));
      plot(chart, axes, emptied, layer, ...more);
      const groups = new Map();
      layer.selectAll("g.trace").each(function ({ points }) {
        if (points) groups.set(shape("g", this, { class: "pf-bars" }), points.map((point) => placed(point, axes)));
      });
      if (groups.size !== traces.filter(isOperations).length) throw new Error("A trace has no group.");
      if (groups.size) drawOperations(groups, chart._fullLayout);
    } catch (error) {
      giveWay(error);
      clear();
      plot(...given);
    }
  };
}

function placed({ s0, s1, p0, p1, tx = "", mo, mlw, trace }, { xaxis, yaxis }) {
  const [left, right] = [xaxis.c2p(s0), xaxis.c2p(s1)];
  const [top, bottom] = [yaxis.c2p(p0), yaxis.c2p(p1)].sort((a, b) => a - b);
  // A zoom may cut a bar, whose label then goes in the part that shows.
  const [from, to] = [Math.max(left, 0), Math.min(right, xaxis._length)];
  if (!Number.isFinite(from + to + top + bottom)) throw new Error("A bar has no place.");
  const label = tx.replace(/&\w+;/g, (entity) => ENTITIES[entity]);
  return { left, right, top, bottom, from, to, label, opacity: mo ?? 1, edge: mlw, trace };
}

function drawOperations(groups, { font, uniformtext }) {
  const size = fitLabels([...groups.values()].flat(), font, uniformtext.minsize);
  for (const [group, bars] of groups) {
    const { marker, textfont } = bars[0].trace;
    const looks = {};
    for (const bar of bars) {
      const edge = bar.edge ?? marker.line.width;
      looks[[edge, bar.opacity]] = (looks[[edge, bar.opacity]] ?? "") + outline(bar, edge);
    }
    for (const [look, d] of Object.entries(looks)) {
      const [edge, opacity] = look.split(",");
      shape("path", group, { d, opacity, fill: marker.color, stroke: marker.line.color, "stroke-width": edge });
    }
    if (!textfont) continue;
    const family = font.family.replaceAll('"', "'"); // double quotes would break the PNG
    const labels = shape("g", group, { fill: textfont.color, "font-family": family, "font-size": size, "text-anchor": "middle" });
    for (const { from, to, top, bottom, label, fits } of bars)
      if (fits) shape("text", labels, { x: (from + to) / 2, y: (top + bottom) / 2 + 0.35 * size }).textContent = label;
  }
}

// With no edge to show it, a thin bar takes whole pixels.
function outline({ left, right, top, bottom }, edge) {
  if (!edge && right > left && right - left < 2) [left, right] = [Math.floor(left), Math.ceil(right)];
  return `M${left},${top}H${right}V${bottom}H${left}Z`;
}

// Marks the labels that fit their bars at the least size, and gives the largest size at which they all do.
function fitLabels(bars, { family, size }, least) {
  const ruler = Object.assign(document.createElement("canvas").getContext("2d"), { font: `100px ${family}` });
  const widths = new Map();
  for (const bar of bars.filter(({ label }) => label)) {
    if (!widths.has(bar.label)) widths.set(bar.label, ruler.measureText(bar.label).width / 100);
    const across = bar.to - bar.from - LABEL_MARGIN_PIXELS;
    const most = Math.min(across / widths.get(bar.label), (bar.bottom - bar.top) / LINE_HEIGHT);
    bar.fits = most >= least;
    if (bar.fits) size = Math.min(size, most);
  }
  return size;
}

function shape(tag, parent, attributes) {
  const element = document.createElementNS(SVG, tag);
  for (const name in attributes) element.setAttribute(name, attributes[name]);
  return parent.appendChild(element);
}
