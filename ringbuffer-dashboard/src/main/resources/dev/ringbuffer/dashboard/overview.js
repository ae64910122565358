// All the cards: which there are, which are shown, and the line that sums them up.
import { Card } from "./card.js";
import { arrange, byId, element, setText } from "./dom.js";
import { byName, plural } from "./format.js";

/** With more rings than this, the page starts as a list. */
const MOST_CARDS = 12;

export class Overview {
  #cards = new Map();
  #changed;
  #layoutIsChosen = false;
  #tally = { all: element("span"), trouble: element("b", "trouble"), warning: element("b", "warning"), ok: element("span") };

  constructor(changed) {
    this.#changed = changed;
    this.#restoreChoices();
    byId("filter").oninput = byId("only-trouble").onchange = byId("as-list").onchange = () => {
      this.#saveChoices();
      this.#draw();
    };
  }

  /** The URL's fragment keeps the filter and the layout, for a reload or a link. */
  #restoreChoices() {
    const choices = new URLSearchParams(location.hash.slice(1));
    byId("filter").value = choices.get("filter") ?? "";
    byId("only-trouble").checked = choices.get("trouble") === "true";
    byId("as-list").checked = choices.get("list") === "true";
    this.#layoutIsChosen = choices.has("list");
  }

  #saveChoices() {
    const choices = { filter: byId("filter").value, trouble: byId("only-trouble").checked, list: byId("as-list").checked };
    history.replaceState(null, "", `#${new URLSearchParams(choices)}`);
  }

  update(answer, seconds) {
    const known = this.#cards;
    this.#cards = new Map();
    for (const [name, ring] of answer.rings) {
      const card = known.get(name) ?? new Card(name, this.#changed);
      card.update(ring, answer, seconds);
      this.#cards.set(name, card);
    }
    if (!this.#layoutIsChosen && this.#cards.size > 0) {
      this.#layoutIsChosen = true;
      byId("as-list").checked = this.#cards.size > MOST_CARDS;
    }
    byId("read-only").hidden = answer.writable;
    this.#sumUp();
    this.#draw();
  }

  #draw() {
    const asList = byId("as-list").checked;
    const wanted = byId("filter").value.trim().toLowerCase();
    const shown = [...this.#cards.values()]
      .filter((card) => card.name.toLowerCase().includes(wanted))
      .filter((card) => !byId("only-trouble").checked || card.level !== "ok" || card.inUse)
      .sort((one, other) => one.rank - other.rank || byName(one.name, other.name));
    byId("rings").className = asList ? "list" : "cards";
    shown.forEach((card) => card.draw(asList));
    arrange(byId("rings"), shown.map((card) => card.root));
    byId("nothing").hidden = shown.length > 0;
    setText(byId("nothing"), this.#cards.size > 0 ? "No ring matches." : "The application has no rings.");
  }

  #sumUp() {
    const at = (level) => [...this.#cards.values()].filter((card) => card.level === level).length;
    const [trouble, warning] = [at("trouble"), at("warning")];
    setText(this.#tally.all, plural(this.#cards.size, "ring"));
    setText(this.#tally.trouble, trouble > 0 ? `${trouble} in trouble` : "");
    setText(this.#tally.warning, warning > 0 ? `${warning} to watch` : "");
    setText(this.#tally.ok, trouble + warning === 0 && this.#cards.size > 0 ? "no trouble" : "");
    arrange(byId("summary"), Object.values(this.#tally).filter((part) => part.textContent));
    document.title = trouble > 0 ? `(${trouble}) Rings` : "Rings";
  }
}
