// A card's "Latest events", which is read again at each poll while it is open.
import { element, setText } from "./dom.js";
import { plural, simpleName } from "./format.js";
import { readEvents } from "./server.js";

const LIMIT = 10;
const MAX_CHARACTERS = 2000;
const MAX_HEX_BYTES = 64;
const BASE64 = /^(?:[A-Za-z0-9+/]{4})*(?:[A-Za-z0-9+/]{2}==|[A-Za-z0-9+/]{3}=)?$/;

/** How to show an event, by its class. */
const VIEWS = new Map([
  ["byte[]", record],
  ["dev.ringbuffer.spring.FailedEvent", deadLetter],
]);

export class Events {
  #name;
  #root;
  #reading = false;
  #shown;

  constructor(root, name) {
    this.#root = root;
    this.#name = name;
    root.querySelector("summary").setAttribute("aria-label", `Latest events of ${name}`);
    root.querySelector("ol").setAttribute("aria-label", `Events of ${name}, newest first`);
    root.ontoggle = () => this.#refresh();
  }

  show({ ring }) {
    this.#root.hidden = !ring.exposeEvents;
    this.#refresh();
  }

  async #refresh() {
    if (this.#root.hidden || !this.#root.open || this.#reading) {
      return;
    }
    const message = this.#root.querySelector("p");
    this.#reading = true;
    try {
      const { events, types } = await readEvents(this.#name, LIMIT);
      const held = this.#isSelected();
      setText(message, held ? "Held while you have text selected." : events.length === 0 ? "None." : "");
      if (!held) {
        this.#list(events, types);
      }
    } catch (problem) {
      setText(message, problem.message);
    }
    this.#reading = false;
  }

  #isSelected() {
    const selection = getSelection();
    return !selection.isCollapsed && this.#root.querySelector("ol").contains(selection.anchorNode);
  }

  #list(events, types) {
    const content = JSON.stringify(events);
    if (content !== this.#shown) {
      this.#shown = content;
      const items = events.map((event, index) => {
        const item = element("li");
        item.append(...(VIEWS.get(types?.[index]) ?? plain)(event));
        return item;
      });
      this.#root.querySelector("ol").replaceChildren(...items);
    }
  }
}

const cut = (text) => (text.length > MAX_CHARACTERS ? `${text.slice(0, MAX_CHARACTERS)}…` : text);
const code = (text) => element("code", "", cut(text));

function plain(event) {
  return [code(typeof event === "string" ? event : JSON.stringify(event, null, 1).replace(/\n */g, " "))];
}

/** The reason first. What the server could not write is the name of its class. */
function deadLetter(letter) {
  if (!letter.error) {
    return plain(letter);
  }
  const { class: type = letter.error, message } = letter.error;
  const reason = element("strong", "", cut(simpleName(type) + (message ? `: ${message}` : "")));
  reason.title = type;
  // Nothing says whether the letter holds a record or a string that only looks like Base64, so both readings are shown.
  const text = typeof letter.event === "string" && BASE64.test(letter.event) && textOf(bytesOf(letter.event));
  const decoded = text ? [element("small", "", "as a record:"), code(text)] : [];
  return [reason, element("small", "", `from ${letter.ring}, by ${letter.listener}`), ...plain(letter.event), ...decoded];
}

/** A record as text if it is that, and else its first bytes in hex. */
function record(base64) {
  const bytes = bytesOf(base64);
  const hex = Array.from(bytes.subarray(0, MAX_HEX_BYTES), (byte) => byte.toString(16).padStart(2, "0"));
  return [code(textOf(bytes) || `${plural(bytes.length, "byte")}: ${hex.join(" ")}${bytes.length > MAX_HEX_BYTES ? " …" : ""}`)];
}

const bytesOf = (base64) => Uint8Array.from(atob(base64), (character) => character.charCodeAt(0));

/** Empty unless the bytes are UTF-8 without control characters. */
function textOf(bytes) {
  const text = new TextDecoder().decode(bytes);
  return /[\0-\x08\x0b\x0c\x0e-\x1f\x7f\ufffd]/.test(text) ? "" : text;
}
