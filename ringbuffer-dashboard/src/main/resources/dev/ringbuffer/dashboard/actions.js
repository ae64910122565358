// The buttons of a ring, or of one of its groups. The server says which actions a ring has, and whether Actuator allows any.
import { arrange, byId, element, setText } from "./dom.js";
import { plural } from "./format.js";
import { act } from "./server.js";

const PAUSE = { action: "pause", label: "Pause" };
const RESUME = { action: "resume", label: "Resume" };
const REPLAY = {
  action: "replay",
  label: "Replay",
  question: () => "Each dead letter goes back to the listener that gave it up, oldest first.",
  takesLimit: true,
  outcome: ({ replayed, stopped }) => `Handed back ${plural(replayed, "dead letter")}. ${stopped ?? ""}`.trim(),
};
const discardsALetter = (ring) => ring.holdsDeadLetters && !ring.consumer?.retrying;
const SKIP = {
  action: "skip",
  label: "Skip",
  question: (ring, group) =>
    discardsALetter(ring)
      ? "This discards the oldest dead letter. It cannot be brought back."
      : `This gives up on the calls that are being retried, with up to ${plural(ring.consumer.inFlight + ring.consumer.replaying, "event")}, ` +
        `or, if the ${group ? "group" : "ring"} is paused and there are none, on its next event. ` +
        `Those that find no room in a dead-letter ring are lost${group ? " to this group. The other groups still get them" : ""}.`,
  loses: true,
  outcome: ({ skipped }, ring) =>
    skipped === 0
      ? "There was nothing to skip."
      : `Skipped ${plural(skipped, discardsALetter(ring) ? "letter" : ring.consumer.retrying > 0 ? "call" : "event")}.`,
};
const DUMP = { action: "dump", label: "Dump", outcome: ({ file }) => `Written to ${file}` };

/**
 * What each button does on a ring or a group, if anything. Pause and Resume are one button, which so keeps the focus. Groups
 * are skipped one by one, since skipping them all would cost events to those that are merely paused.
 */
const BUTTONS = [
  ({ ring, groups, group }) => {
    const kind = (group ? group.pausedItself : ring.consumer?.state === "paused") ? RESUME : PAUSE;
    return group || groups.length === 0 ? kind : { ...kind, suffix: " all" };
  },
  ({ group }) => !group && REPLAY,
  ({ ring, groups, group }) => (group || groups.length === 0 || ring.holdsDeadLetters) && SKIP,
  ({ group }) => !group && DUMP,
];

export class Actions {
  #name;
  #root;
  #changed;
  #buttons = BUTTONS.map((choose) => ({ choose, button: element("button") }));

  constructor(root, name, changed) {
    this.#root = root;
    this.#name = name;
    this.#changed = changed;
  }

  /** With a `group` in the view, the buttons act on that alone, as if its listeners were all that the ring has. */
  show(view) {
    const { group, writable } = view;
    const ring = group ? { ...view.ring, consumer: group } : view.ring;
    const shown = [];
    for (const { choose, button } of this.#buttons) {
      const kind = choose(view);
      if (kind && writable && group?.listeners !== 0 && ring.actions?.includes(kind.action)) {
        setText(button, kind.label + (kind.question ? "…" : (kind.suffix ?? "")));
        const part = group ? ` group ${group.name} of` : kind.suffix ? `${kind.suffix} groups of` : "";
        button.setAttribute("aria-label", `${kind.label}${part} ${this.#name}`);
        button.onclick = ({ detail: clicks }) => clicks < 2 && this.#run(kind, ring, group, button);
        shown.push(button);
      }
    }
    arrange(this.#root.querySelector(".buttons"), shown);
    this.#root.hidden = shown.length === 0;
  }

  async #run(kind, ring, group, button) {
    if (button.getAttribute("aria-disabled") === "true") {
      return;
    }
    const details = kind.question ? await ask(kind, this.#name, ring, group) : {};
    if (!details) {
      return;
    }
    const outcome = this.#root.querySelector(".outcome");
    setText(outcome, "");
    button.setAttribute("aria-disabled", "true"); // "disabled" would take the keyboard's focus away
    try {
      const answer = await act(this.#name, { action: kind.action, group: group?.name, ...details });
      setText(outcome, kind.outcome?.(answer, ring) ?? "");
      outcome.classList.toggle("bad", Boolean(answer.stopped));
      this.#changed();
    } catch (problem) {
      setText(outcome, `${kind.label}: ${problem.message}`);
      outcome.classList.add("bad");
    }
    button.removeAttribute("aria-disabled");
  }
}

/** Resolves to what the request is to carry besides the action, or to null if the operator thinks better of it. */
function ask(kind, name, ring, group) {
  const dialog = byId("question");
  const { limit, cancel, confirm } = dialog.querySelector("form").elements;
  setText(byId("question-title"), `${kind.label} in ${group ? `the group “${group.name}” of ` : ""}the ring “${name}”?`);
  setText(byId("question-text"), kind.question(ring, group));
  setText(confirm, kind.label);
  confirm.className = kind.loses ? "danger" : "primary";
  confirm.onclick = ({ detail: clicks }) => clicks < 2; // the second half of a double click may land here
  cancel.onclick = () => dialog.close();
  limit.value = "";
  limit.parentElement.hidden = !kind.takesLimit;
  dialog.returnValue = "";
  dialog.showModal();
  return new Promise((resolve) => {
    // The event of an earlier closing may still be on its way.
    dialog.onclose = () => dialog.open || resolve(dialog.returnValue === confirm.value ? { limit: limit.valueAsNumber || undefined } : null);
  });
}
