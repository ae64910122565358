// One ring: a head that is always drawn, and a body of parts. A part is anything with show(view); to add one, list it below.
import { Actions } from "./actions.js";
import { Chart } from "./chart.js";
import { arrange, byId, element, setText } from "./dom.js";
import { Events } from "./events.js";
import { CONSUMER_FIGURES, Figures, FILE_FIGURES, RING_FIGURES } from "./figures.js";
import { examine, isHistory } from "./findings.js";
import { count, percent, perSecond } from "./format.js";
import { Groups } from "./groups.js";
import { groupsOf } from "./journal.js";
import { Rates } from "./rates.js";

const HOLD_MS = 10_000;

export class Card {
  root = byId("card").content.firstElementChild.cloneNode(true);
  #rates = new Rates();
  #unfolded = false;
  #heldUntil = 0;
  #parts;
  #view;

  /** `changed` is called after an action. */
  constructor(name, changed) {
    this.name = name;
    this.root.dataset.ring = name;
    setText(this.#find(".name"), name);
    setText(this.#find(".unfold"), name);
    this.#find(".unfold").onclick = () => {
      this.#unfolded = !this.#unfolded;
      this.draw(true);
    };
    this.#parts = [
      { show: (view) => this.#showGauge(view) },
      new Figures(this.#find(".counts dl"), RING_FIGURES, ({ ring }) => ring),
      new Chart(this.#find(".rates")),
      new Figures(this.#find(".consumer"), CONSUMER_FIGURES, ({ ring, groups }) => groups.length === 0 && ring.consumer),
      new Figures(this.#find(".file"), FILE_FIGURES, ({ ring }) => ring.journal),
      new Actions(this.#find(".actions"), name, changed),
      new Groups(this.#find(".groups"), name, changed),
      { show: (view) => this.#showFindings(view) },
      new Events(this.#find(".events"), name),
    ];
  }

  /** Takes a poll's figures, also while the card is out of sight. */
  update(ring, { writable, time }, seconds) {
    this.#rates.add(ring, seconds);
    const view = { ring, groups: groupsOf(ring), writable, time, rates: this.#rates };
    this.#view = { ...view, findings: examine(view) };
  }

  /** "trouble", "warning" or "ok". */
  get level() {
    return this.#worst?.level ?? "ok";
  }

  /** Rings with listeners come first, and histories last. Trouble does not count, or cards would move under the pointer. */
  get rank() {
    const { ring } = this.#view;
    return ring.consumer ? 0 : isHistory(ring) ? 2 : 1;
  }

  /** Whether the operator is at work in this card. */
  get inUse() {
    return this.root.contains(document.activeElement);
  }

  draw(asRow) {
    const folded = asRow && !this.#unfolded;
    this.root.dataset.level = this.level;
    this.root.classList.toggle("history", Boolean(isHistory(this.#view.ring)));
    this.#find(".unfold").setAttribute("aria-expanded", !folded);
    this.#find(".body").hidden = folded;
    this.#showHead(this.#view);
    if (!folded) {
      this.#parts.forEach((part) => part.show(this.#view));
    }
  }

  get #worst() {
    return this.#view.findings.find(({ level }) => level !== "note");
  }

  #find(selector) {
    return this.root.querySelector(selector);
  }

  #showHead({ ring, rates }) {
    const role = ring.holdsDeadLetters ? ", for dead letters" : ring.conflates ? ", conflating" : ring.consumer || isHistory(ring) ? "" : ", no listener";
    setText(this.#find(".mode"), ring.mode + (ring.groups ? " journal" : "") + (ring.journal ? " in a file" : "") + role);
    setText(this.#find(".status"), this.#worst?.label ?? (isHistory(ring) ? "History" : "OK"));
    this.#find("meter").value = ring.fill;
    setText(this.#find(".level span"), percent(ring.fill));
    setText(this.#find(".flow"), `in ${perSecond(rates.now("in"))}`);
    // A row has room for one finding, which must not hide a loss or a pause.
    const others = this.#view.findings.filter((other) => other !== this.#worst && ["Losing", "Paused"].includes(other.label));
    const labels = others.map(({ label, group }) => (group === undefined ? label : `${label}: ${group}`));
    setText(this.#find(".why"), [...new Set(labels), this.#worst?.text ?? ""].join(". "));
  }

  #showGauge({ ring }) {
    this.#find(".filled").setAttribute("stroke-dasharray", `${ring.fill * 100} 100`);
    setText(this.#find(".percent"), percent(ring.fill));
    setText(this.#find(".size"), `${count(ring.size)} inside`);
  }

  #showFindings({ findings }) {
    const list = this.#find(".findings");
    const items = findings.map(({ level, text }, index) => {
      const item = list.children[index] ?? element("li");
      item.className = level;
      setText(item, text);
      return item;
    });
    arrange(list, items);
    this.#holdHeight(list);
  }

  /** Findings come and go from poll to poll. Their room stays for a while, so that the buttons below stand still. */
  #holdHeight(list) {
    const needed = list.lastElementChild ? list.lastElementChild.getBoundingClientRect().bottom - list.getBoundingClientRect().top : 0;
    if (needed >= parseFloat(list.style.minHeight) - 1 || performance.now() > this.#heldUntil) {
      list.style.minHeight = `${needed}px`;
      this.#heldUntil = performance.now() + HOLD_MS;
    }
  }
}
