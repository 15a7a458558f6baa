// Moving a job with a mouse, a finger or the keys. It is lifted, aimed at a place, and dropped.
// A place is { machine, copy, position }; its machine is null in the sequence of whole jobs.
// The list (drag_list.js) and the chart (drag_chart.js) each tell what lies at a point, and mark the places.

const SLACK_PIXELS = 6; // a press that moves less is a click
const LONG_PRESS_MS = 300;
const NAME_LETTERS = 22; // a longer name would crowd the outcome out of its line

export default function ({ data, parentElement, setTriggerValue }) {
  const page = (window.planifierDrag ??= {});
  if (!parentElement.contains(page.hand?.list.box ?? null)) {
    page.hand?.close();
    page.hand = new Hand(page, parentElement);
  }
  const { hand } = page;
  hand.send = setTriggerValue;
  if (hand.data?.stamp !== data.stamp) hand.show(data);
  return () => parentElement.isConnected || hand.close(); // see chart.js
}

function make(tag, className, parent, text = "") {
  return parent.appendChild(Object.assign(document.createElement(tag), { className, textContent: text }));
}

const samePlace = (a, b) => a?.machine === b?.machine && a?.copy === b?.copy && a?.position === b?.position;

class Hand {
  constructor(page, parent) {
    Object.assign(this, { page, ending: new AbortController(), list: new JobList(this, parent), chart: new Bars(this) });
    this.tag = Object.assign(make("div", "pf-tag", this.list.box), { hidden: true, ariaHidden: true });
    const on = (kind, handle) => addEventListener(kind, handle, { capture: true, passive: false, signal: this.ending.signal });
    on("pointerdown", (event) => this.pressed(event));
    on("pointermove", (event) => this.moved(event));
    on("pointerup", (event) => this.released(event));
    on("pointercancel", () => this.letGo()?.dragging && this.cancel());
    // Until a job is being dragged, a finger scrolls the page.
    on("touchmove", (event) => this.press?.dragging && event.cancelable && event.preventDefault());
    on("contextmenu", (event) => this.press && event.preventDefault());
    on("keydown", ({ key }) => key === "Escape" && this.held && (this.letGo(), this.cancel()));
  }

  close() {
    this.ending.abort();
    this.letGo();
    this.chart.mark();
    this.list.box.remove();
  }

  // The page may be drawn again while a job is held, as after the drop before.
  show(data) {
    const { held } = this;
    this.data = data;
    this.held = null;
    this.list.draw();
    if (held && this.placeOf(held.job, held.from.machine)) setTimeout(() => this.lift(held.job, held.from.machine, held.row));
    else this.mark();
  }

  word(key, ...fields) {
    return this.data.words[key].replace(/\{(\d)\}/g, (_, at) => fields[at]);
  }

  nameOf(job) {
    const [name] = this.data.jobs[job];
    return name.length > NAME_LETTERS ? `${name.slice(0, NAME_LETTERS - 8)}…${name.slice(-7)}` : name;
  }

  lanes(machine) {
    return machine === null ? [this.data.sequence] : (this.data.orders?.[machine] ?? []);
  }

  placeOf(job, machine) {
    const lanes = this.lanes(machine);
    const copy = lanes.findIndex((lane) => lane.includes(job));
    return copy < 0 ? null : { machine, copy, position: lanes[copy].indexOf(job) };
  }

  // Whether the held job may go there. A copy that is not its own has one more place, at its end.
  allows(place) {
    const { from, able } = this.held;
    if (!place || place.machine !== from.machine) return false;
    if (place.copy !== from.copy) return able?.includes(place.copy) ?? true;
    return place.position < this.lanes(from.machine)[from.copy].length;
  }

  priceAt(place) {
    return this.held && this.allows(place) ? this.held.places?.[`${place.copy},${place.position}`] : undefined;
  }

  lift(job, machine, row) {
    this.held = { job, row, from: this.placeOf(job, machine) };
    this.page.ask?.({ job, machine });
    this.mark();
  }

  price({ stamp, job, machine, places, able }) {
    if (stamp !== this.data.stamp || job !== this.held?.job || machine !== this.held.from.machine) return;
    Object.assign(this.held, { places, able });
    this.mark();
  }

  mark() {
    this.list.mark();
    this.chart.mark();
    this.aim(this.held?.target, true);
  }

  aim(place, afresh = false) {
    const { held } = this;
    const target = held && this.allows(place) ? place : null;
    if (!afresh && samePlace(target, held?.target)) return;
    if (held) held.target = target;
    const isAway = target && !samePlace(target, held.from);
    const words = isAway ? this.outcome(target) : held ? this.word("held", this.nameOf(held.job)) : this.word("hint");
    this.list.aim(target, words);
    this.chart.aim(target);
    this.tag.textContent = held && !isAway ? this.nameOf(held.job) : words;
    this.tag.dataset.tone = this.priceAt(target)?.tone ?? "";
    if (!held) this.tag.hidden = true;
  }

  outcome(place) {
    const { machine, copy, position } = place;
    const where = this.word(machine === null ? "at" : "at_on", this.nameOf(this.held.job), position + 1, this.data.copies[machine]?.[copy]);
    return `${where}: ${this.priceAt(place)?.long ?? (this.held.places ? this.word("unpriced") : "…")}`;
  }

  cancel() {
    const { job } = this.held;
    this.held = null;
    this.mark();
    this.list.aim(null, this.word("cancelled", this.nameOf(job)));
  }

  // The list changes at once. The server's answer then brings the chart.
  drop(place) {
    const { job, from } = this.held;
    if (!this.allows(place) || samePlace(place, from)) return this.cancel();
    const [words, lanes] = [this.outcome(place), this.lanes(from.machine)];
    this.send("drop", { job, ...place });
    if (this.chart.plot) this.chart.plot.parentElement.yields = true;
    lanes[from.copy].splice(from.position, 1);
    lanes[place.copy].splice(place.position, 0, job);
    this.held = null;
    this.list.draw(job);
    this.mark();
    this.list.aim(null, words);
  }

  // A click, a tap or Enter: the first lifts a job, and the second drops it.
  choose(spot) {
    if (this.held) this.drop(spot?.place);
    else if (spot?.job !== undefined) this.lift(spot.job, spot.place.machine, spot.row);
  }

  spotAt({ clientX: x, clientY: y }) {
    const element = document.elementFromPoint(x, y);
    return this.list.spotOf(element) ?? this.chart.spotAt(element, x, y);
  }

  pressed(event) {
    if (event.button || !event.isPrimary) return;
    const spot = this.spotAt(event);
    if (!spot) return this.chart.endZoom(event.target);
    if (this.chart.holds(event.target)) event.preventDefault(); // plotly would cover the page until the release
    this.press = { spot, x: event.clientX, y: event.clientY };
    if (event.pointerType === "touch") this.press.timer = setTimeout(() => this.startDrag(event), LONG_PRESS_MS);
  }

  startDrag(event) {
    const { spot, timer } = this.press;
    clearTimeout(timer);
    if (spot.job === undefined) return;
    this.press.dragging = true;
    if (this.held?.job !== spot.job || this.held.from.machine !== spot.place.machine) this.lift(spot.job, spot.place.machine, spot.row);
    this.press.scroller = setInterval(() => this.list.scrollNear(this.pointer) && this.moved(this.pointer), 30);
    this.moved(event);
  }

  moved(event) {
    const { press } = this;
    const { clientX: x, clientY: y } = (this.pointer = event);
    if (press && !press.dragging && press.spot.job !== undefined && Math.hypot(x - press.x, y - press.y) > SLACK_PIXELS) {
      const scrolls = event.pointerType === "touch" && Math.abs(y - press.y) > Math.abs(x - press.x);
      return scrolls ? this.letGo() : this.startDrag(event);
    }
    if (!this.held) return;
    const spot = this.spotAt(event);
    if (spot || press) this.aim(spot?.place);
    this.tag.hidden = !(spot || press);
    const { offsetWidth: width, offsetHeight: height } = this.tag;
    this.tag.style.translate = `${Math.max(Math.min(x - width / 2, innerWidth - width - 4), 4)}px ${y - height - 34}px`;
  }

  released(event) {
    const press = this.letGo();
    if (press?.dragging && this.held) this.drop(this.spotAt(event)?.place);
    else if (press && !press.dragging) this.choose(press.spot);
  }

  letGo() {
    const { press } = this;
    clearTimeout(press?.timer);
    clearInterval(press?.scroller);
    this.press = null;
    return press;
  }
}
