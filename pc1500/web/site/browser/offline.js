// The service worker, which keeps the site for use offline. The build puts VERSION and FILES before this.
// Every file but the page has a checksum in its folder's name, so a kept copy of it is never out of date.

const { scope } = registration;
const FAMILY = `pc1500 ${scope} `; // another site on this host has another scope
const CACHE = FAMILY + VERSION;
const PATIENCE = 3000; // milliseconds to wait for a newer page before the kept one is shown

const addresses = new Set(FILES.map((name) => new URL(name, scope).href));
const page = new URL("index.html", scope).href;

addEventListener("install", (event) => event.waitUntil(keepAll().then(() => skipWaiting())));
addEventListener("activate", (event) => event.waitUntil(dropOlder().then(() => clients.claim())));
addEventListener("fetch", (event) => {
  const address = event.request.url.replace(/[?#].*/, "");
  if (address === scope || address === page) event.respondWith(newestPage(event.request));
  else if (addresses.has(address)) event.respondWith(kept(address).then((file) => file ?? fetch(event.request)));
});

const kept = (address) => caches.match(address, { cacheName: CACHE, ignoreVary: true });

/** If any file cannot be had, this fails, and the site that was kept before stays. */
async function keepAll() {
  const fresh = async (address) => {
    const response = await fetch(address, { cache: "no-cache" });
    if (!response.ok) throw new Error(`${address} is missing`);
    return response;
  };
  const cache = await caches.open(CACHE);
  const text = await (await fresh(page)).text();
  if (!text.includes(VERSION)) throw new Error("the page is of another build");
  await Promise.all(
    [...addresses].map(async (address) => cache.put(address, (await caches.match(address)) ?? (await fresh(address)))),
  );
  // A new response, since some hosts redirect index.html, and a page may not be answered with a redirection.
  await cache.put(page, new Response(text, { headers: { "Content-Type": "text/html" } }));
}

async function dropOlder() {
  const older = (await caches.keys()).filter((name) => name.startsWith(FAMILY) && name !== CACHE);
  await Promise.all(older.map((name) => caches.delete(name)));
}

async function newestPage(request) {
  const asked = fetch(request, { cache: "no-cache" });
  const late = new Promise((resolve) => setTimeout(resolve, PATIENCE));
  const response = await Promise.race([asked.catch(() => null), late]);
  return response && response.status < 400 ? response : ((await kept(page)) ?? asked);
}
