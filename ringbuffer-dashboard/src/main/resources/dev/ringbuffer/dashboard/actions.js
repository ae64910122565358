// A card's buttons. The server says which actions a ring has, and whether Actuator allows any.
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
  question: (ring) =>
    discardsALetter(ring)
      ? "This discards the oldest dead letter. It cannot be brought back."
      : `This gives up on the calls that are being retried, with up to ${plural(ring.consumer.inFlight + ring.consumer.replaying, "event")}, ` +
        "or, if the ring is paused and there are none, on its next event. Those that find no room in a dead-letter ring are lost.",
  loses: true,
  outcome: ({ skipped }, ring) =>
    skipped === 0
      ? "There was nothing to skip."
      : `Skipped ${plural(skipped, discardsALetter(ring) ? "letter" : ring.consumer.retrying > 0 ? "call" : "event")}.`,
};
const DUMP = { action: "dump", label: "Dump", outcome: ({ file }) => `Written to ${file}` };

/** What each button does on a ring. Pause and Resume are one button, which so keeps the focus. */
const BUTTONS = [(ring) => (ring.consumer?.state === "paused" ? RESUME : PAUSE), () => REPLAY, () => SKIP, () => DUMP];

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

  show({ ring, writable }) {
    const shown = [];
    for (const { choose, button } of this.#buttons) {
      const kind = choose(ring);
      if (writable && ring.actions?.includes(kind.action)) {
        setText(button, kind.question ? `${kind.label}…` : kind.label);
        button.setAttribute("aria-label", `${kind.label} ${this.#name}`);
        button.onclick = ({ detail: clicks }) => clicks < 2 && this.#run(kind, ring, button);
        shown.push(button);
      }
    }
    arrange(this.#root.querySelector(".buttons"), shown);
    this.#root.hidden = shown.length === 0;
  }

  async #run(kind, ring, button) {
    if (button.getAttribute("aria-disabled") === "true") {
      return;
    }
    const details = kind.question ? await ask(kind, this.#name, ring) : {};
    if (!details) {
      return;
    }
    const outcome = this.#root.querySelector(".outcome");
    setText(outcome, "");
    button.setAttribute("aria-disabled", "true"); // "disabled" would take the keyboard's focus away
    try {
      const answer = await act(this.#name, { action: kind.action, ...details });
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
function ask(kind, name, ring) {
  const dialog = byId("question");
  const { limit, cancel, confirm } = dialog.querySelector("form").elements;
  setText(byId("question-title"), `${kind.label} in the ring “${name}”?`);
  setText(byId("question-text"), kind.question(ring));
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
