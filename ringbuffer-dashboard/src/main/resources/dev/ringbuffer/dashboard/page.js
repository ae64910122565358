// The poll that feeds the cards, and the banner that says when it does not.
import { byId, setText } from "./dom.js";
import { Overview } from "./overview.js";
import { readRings } from "./server.js";

const POLL_MS = 1000;
const PATIENCE_MS = 3000;
const banner = byId("banner");
let lastAnswer;
let pollAtOnce = false;
let endPause = () => {};

const overview = new Overview(hurry);
document.onvisibilitychange = () => document.hidden || hurry();

function hurry() {
  pollAtOnce = true;
  endPause();
}

function showProblem({ message, needsLogin }) {
  const age = lastAnswer ? ` The figures are from ${lastAnswer.toLocaleTimeString()}.` : "";
  setText(banner.querySelector("span"), message + age);
  banner.querySelector("a").hidden = !needsLogin;
  banner.hidden = false;
}

/** Returns whether to go on. After a 401, each further poll could make the browser ask for a password again. */
async function poll() {
  const slow = setTimeout(showProblem, PATIENCE_MS, { message: "No answer from the server." });
  try {
    overview.update(await readRings(), performance.now() / 1000);
    lastAnswer = new Date();
    banner.hidden = true;
    return true;
  } catch (problem) {
    showProblem(problem);
    return problem.status !== 401;
  } finally {
    clearTimeout(slow);
  }
}

while (await poll()) {
  if (!pollAtOnce) {
    await new Promise((resolve) => setTimeout((endPause = resolve), POLL_MS));
  }
  pollAtOnce = false;
}
