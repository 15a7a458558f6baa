// The bars of the Gantt chart's first panel, as things to drag and as places. See drag.js.

const DIGIT_PIXELS = 6.5;
const PRICE_PIXELS = 17; // the height of the strip over a bar

class Bars {
  constructor(hand) {
    this.hand = hand;
  }

  get plot() {
    return document.querySelector(`.st-key-${this.hand.data.chart} .js-plotly-plot`);
  }

  holds(element) {
    return Boolean(element?.closest(".draglayer") && this.plot?.contains(element));
  }

  // A row for each copy, in pixels from the chart's corner. Only the bars of operations have `customdata`.
  rows() {
    const { xaxis, yaxis } = this.plot._fullLayout;
    const [across, down] = [xaxis, yaxis].map((axis) => (value) => axis._offset + axis.l2p(value));
    const rows = this.hand.data.copies.flatMap((names, machine) => names.map((_, copy) => ({ machine, copy, bars: [] })));
    rows.forEach((row, at) => Object.assign(row, { at, top: down(at - 0.5), bottom: down(at + 0.5), left: xaxis._offset }));
    for (const { customdata, base, x, y } of this.plot._fullData)
      customdata?.forEach(([job], k) => rows[y[k]]?.bars.push({ job, left: across(base[k]), right: across(base[k] + x[k]) }));
    rows.forEach(({ bars }) => bars.sort((a, b) => a.left - b.left));
    return rows;
  }

  // Where jobs may overtake, a bar stands for its operation. A job lifted from the list stays whole.
  placeOf(row, job) {
    const { held, data } = this.hand;
    const isWhole = held ? held.from.machine === null : !data.orders;
    return this.hand.placeOf(job, isWhole ? null : row.machine);
  }

  spotAt(element, clientX, clientY) {
    if (!this.holds(element) || this.plot._fullLayout.dragmode) return null;
    const { held } = this.hand;
    const corner = this.plot.getBoundingClientRect();
    const [x, y, rows] = [clientX - corner.left, clientY - corner.top, this.rows()];
    const nearest = (things, distance) => things.reduce((a, b) => (distance(b) < distance(a) ? b : a), things[0]);
    // A hand strays, so a held bar keeps to the rows of its machine.
    const own = rows.filter(({ machine }) => held?.row === undefined || machine === rows[held.row]?.machine);
    const row = nearest(own, ({ top, bottom }) => Math.abs(y - (top + bottom) / 2));
    if (!row || y < rows[0].top - 20 || y > rows.at(-1).bottom + 20) return null;
    const bar = nearest(row.bars, ({ left, right }) => Math.max(left - x, x - right));
    const isOn = bar && x > bar.left - 2 && x < bar.right + 2 && y > row.top && y < row.bottom;
    if (!held) return isOn ? { job: bar.job, place: this.placeOf(row, bar.job), row: row.at } : null;
    const isOtherCopy = held.from.machine === row.machine && row.copy !== held.from.copy;
    if (!bar) return isOtherCopy ? { place: { machine: row.machine, copy: row.copy, position: 0 } } : null;
    const place = this.placeOf(row, bar.job);
    if (place && isOtherCopy && x > (bar.left + bar.right) / 2) place.position += 1;
    return { job: isOn && bar.job === held.job ? bar.job : undefined, place, row: row.at };
  }

  // Zooming and panning take the pointer for one stroke, and then give it back.
  endZoom(element) {
    if (this.holds(element) && this.plot._fullLayout.dragmode)
      this.plot.once("plotly_relayout", () => setTimeout(() => Plotly.relayout(this.plot, { dragmode: false })));
  }

  // The held job's bars are ringed, and those on its machine say what their place would give.
  mark() {
    const { held } = this.hand;
    this.layer?.parentElement?.classList.remove("holding");
    this.layer?.remove();
    this.layer = null;
    if (!held || !this.plot?._fullLayout) return;
    this.layer = Object.assign(make("div", "pf-places", this.plot.parentElement), { ariaHidden: true });
    this.plot.parentElement.classList.add("holding");
    const rows = this.rows();
    const { machine } = rows[held.row] ?? { machine: held.from.machine ?? 0 };
    this.own = rows.filter((row) => row.machine === machine);
    for (const row of held.from.machine === null ? rows : this.own)
      for (const bar of row.bars) {
        if (bar.job === held.job) this.cover("held", row, bar);
        else if (row.machine === machine) this.priced(row, bar);
      }
    this.line = make("div", "line", this.layer);
  }

  priced(row, bar) {
    const price = this.hand.priceAt(this.placeOf(row, bar.job));
    if (!price) return;
    const cover = this.cover("price", { top: row.top - PRICE_PIXELS + 4, bottom: row.top + 4 }, bar);
    cover.dataset.tone = price.tone;
    if (price.short.length * DIGIT_PIXELS < bar.right - bar.left) cover.textContent = price.short;
  }

  cover(className, { top, bottom }, { left, right }, element = make("div", className, this.layer)) {
    element.style.cssText = `left:${left}px;top:${top}px;width:${right - left}px;height:${bottom - top}px`;
    return element;
  }

  aim(target) {
    if (!this.layer) return;
    const { from } = this.hand.held;
    this.line.hidden = true;
    if (!target) return;
    const lane = this.hand.lanes(target.machine)[target.copy];
    const isAfter = target.position === lane.length || (target.copy === from.copy && target.position > from.position);
    const job = lane[Math.min(target.position, lane.length - 1)];
    for (const row of this.own) {
      const bar = row.bars.find((each) => each.job === job);
      if (!bar && (lane.length || row.copy !== target.copy)) continue;
      const edge = bar ? (isAfter ? bar.right : bar.left) : row.left;
      this.cover("line", row, { left: edge - 2, right: edge + 2 }, this.line).hidden = false;
    }
  }
}
