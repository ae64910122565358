// The demo's controls. The server holds the switches: the page shows what it says, and sends only the one that was clicked.
const POLL_MS = 1000;
const TIMEOUT_MS = 10_000;
const switches = document.querySelectorAll("input[type=checkbox]");
const problem = document.getElementById("problem");
const burst = document.getElementById("burst");
let changesUnderWay = 0;
let changesMade = 0;

async function call(method, path, body) {
  const response = await fetch(path, {
    method,
    headers: { "Content-Type": "application/json" },
    body: JSON.stringify(body),
    cache: "no-store",
    signal: AbortSignal.timeout(TIMEOUT_MS),
  });
  if (!response.ok) {
    throw new Error(`status ${response.status}`);
  }
  return response.json();
}

/** Sends what a control asks for, and returns whether the server took it. */
async function send(control, ...request) {
  try {
    await call(...request);
    problem.hidden = true;
  } catch (error) {
    problem.textContent = `The demo did not confirm “${control.textContent.trim()}” (${error.message}).`;
    problem.hidden = false;
  }
  return problem.hidden;
}

async function poll() {
  const before = changesMade;
  const state = await call("GET", "conditions").catch(() => null); // the dashboard's banner reports a silent server
  // An answer that crossed a click is older than the click.
  if (state && changesUnderWay === 0 && changesMade === before) {
    switches.forEach((box) => (box.checked = state[box.name]));
  }
  setTimeout(poll, POLL_MS);
}

for (const box of switches) {
  box.onchange = async () => {
    const wanted = box.checked;
    changesUnderWay++;
    if (!(await send(box.parentElement, "PATCH", "conditions", { [box.name]: wanted }))) {
      box.checked = !wanted;
    }
    changesUnderWay--;
    changesMade++;
  };
}

// Not "disabled", which would take the keyboard's focus away.
burst.onclick = async () => {
  if (burst.getAttribute("aria-disabled") !== "true") {
    burst.setAttribute("aria-disabled", "true");
    await send(burst, "POST", "burst?orders=20000");
    burst.removeAttribute("aria-disabled");
  }
};

poll();
