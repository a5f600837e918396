// A static site's first script. It starts Python in a worker, shows how far that is, and carries the page's
// requests there. It is no module, so that it runs even from a file: address, and can say what is wrong.

(() => {
  const here = document.currentScript.src;
  const sizes = JSON.parse(document.getElementById("site-files").textContent);
  const $ = (id) => document.getElementById(id);
  const parsed = new Promise((resolve) => addEventListener("DOMContentLoaded", resolve));
  const waiting = new Map();
  let failure, worker;
  let count = 0;

  async function show(words, share) {
    await parsed;
    if (failure) return;
    $("site-words").textContent = words;
    if (share === undefined) $("site-progress").removeAttribute("value");
    else $("site-progress").value = share;
  }

  async function fail(words) {
    if (failure) return;
    failure = words;
    await parsed;
    $("site-words").textContent = words;
    $("site-words").setAttribute("role", "alert");
    $("site-progress").hidden = true;
    $("site-start").hidden = false;
  }

  /** A browser does not say which module it could not load, so each file is asked for. */
  async function diagnose(reason) {
    const isBad = async (name) => {
      const response = await fetch(name, { cache: "no-cache" });
      return !response.ok || (await response.blob()).size !== sizes[name];
    };
    const names = Object.keys(sizes);
    const found = await Promise.all(names.map(isBad)).catch(() => null);
    const bad = names.filter((_, index) => found?.[index]);
    if (!found) fail("The site's files could not be fetched. Check your connection, and reload the page.");
    else if (!bad.length) fail(`The page could not start in this browser: ${reason}`);
    else {
      const listed = bad.slice(0, 3).join(", ") + (bad.length > 3 ? ` and ${bad.length - 3} more` : "");
      fail(
        `Missing or damaged on this site: ${listed}. Reload the page. If that does not help, ` +
          "the whole folder that pc1500 site wrote must be uploaded again.",
      );
    }
  }

  if (location.protocol === "file:") {
    globalThis.siteRequest = () => new Promise(() => {});
    return fail(
      "This page cannot run from a file: a browser starts its Python only from a web address. Put the folder " +
        "on a file host, or run “python -m http.server” in it and open http://localhost:8000/.",
    );
  }

  const trust = { createScriptURL: (url) => url }; // it stays in here, and only our two workers pass through it
  const policy = globalThis.trustedTypes?.createPolicy("site", trust) ?? trust;

  async function keepForOffline() {
    const say = (words) => parsed.then(() => ($("site-offline").textContent = words));
    if (!navigator.serviceWorker) return say("It cannot work offline here: that needs https and a normal window.");
    try {
      const registration = await navigator.serviceWorker.register(policy.createScriptURL("offline.js"));
      await registration.update().catch(() => {}); // which fails when offline
      const keeper = registration.installing ?? registration.waiting ?? registration.active;
      while (!["activated", "redundant"].includes(keeper.state))
        await new Promise((resolve) => keeper.addEventListener("statechange", resolve, { once: true }));
      if (keeper.state === "redundant") throw new Error("not installed");
      say("It now works offline too.");
    } catch {
      say("This browser could not keep it for offline use.");
    }
  }

  const news = {
    progress: (done, total) =>
      show(`Fetching Python: ${(done / 1e6).toFixed(1)} of ${(total / 1e6).toFixed(1)} MB`, done / total),
    fetched: () => {
      show("Starting Python…");
      keepForOffline();
    },
    failed: diagnose,
    crashed: (reason) => fail(`Python has stopped (${reason}). Reload the page.`),
    reply: (id, status, type, content) => {
      waiting.get(id)(new Response(content, { status, headers: { "Content-Type": type } }));
      waiting.delete(id);
    },
  };

  /** What api.js calls in place of fetch. */
  globalThis.siteRequest = (url, { body }) =>
    new Promise((resolve) => {
      waiting.set(++count, resolve);
      worker.postMessage({ id: count, url, body });
    });

  /** A browser also reports its own warnings and its extensions' faults as errors. The page starts despite them. */
  function onError({ target, message, filename }) {
    const isOurs = (url) => url?.startsWith(new URL(".", here));
    if (isOurs(target.src ?? target.href)) diagnose("a file was refused");
    else if (isOurs(filename) && !$("site-start")?.hidden) diagnose(message);
  }

  addEventListener("error", onError, true);
  show("Fetching Python…");
  parsed.then(() => {
    const main = document.querySelector("main");
    const look = () => failure || ($("site-start").hidden = !main.hasAttribute("aria-busy"));
    new MutationObserver(look).observe(main, { attributeFilter: ["aria-busy"] });
  });
  worker = new Worker(policy.createScriptURL(new URL("worker.js", here).href), { type: "module" });
  worker.onerror = ({ message }) => diagnose(message ?? "its worker was refused");
  worker.onmessage = ({ data: [kind, ...details] }) => news[kind](...details);
  worker.postMessage(sizes);
})();
