// A journal's groups on its card, each with its state, figures and buttons.
import { Actions } from "./actions.js";
import { arrange, byId, setText } from "./dom.js";
import { Figures, GROUP_FIGURES } from "./figures.js";
import { list } from "./format.js";

export class Groups {
  #root;
  #create;
  #rows = new Map();

  constructor(root, ring, changed) {
    this.#root = root;
    this.#create = (name) => new Row(ring, name, changed);
  }

  show(view) {
    const known = this.#rows;
    this.#rows = new Map(view.groups.map(({ name }) => [name, known.get(name) ?? this.#create(name)]));
    view.groups.forEach((group) => this.#rows.get(group.name).show({ ...view, group }));
    arrange(this.#root, [...this.#rows.values()].map((row) => row.root));
  }
}

class Row {
  root = byId("group").content.firstElementChild.cloneNode(true);
  #parts;

  constructor(ring, name, changed) {
    this.root.dataset.group = name;
    setText(this.root.querySelector("h3"), name);
    this.#parts = [
      new Figures(this.root.querySelector("dl"), GROUP_FIGURES, ({ group }) => group),
      new Actions(this.root.querySelector(".actions"), ring, changed),
    ];
  }

  show(view) {
    const { group, findings } = view;
    const state = findings.find((finding) => finding.group === group.name && (finding.level !== "note" || finding.label === "Waiting"));
    const badge = this.root.querySelector(".badge");
    badge.className = `badge ${state?.level ?? (group.listeners > 0 ? "ok" : "note")}`;
    setText(badge, state?.label ?? (group.listeners > 0 ? "OK" : "No listener"));
    setText(this.root.querySelector(".after"), group.after.length > 0 ? `after ${list(group.after)}` : "");
    this.#parts.forEach((part) => part.show(view));
  }
}
