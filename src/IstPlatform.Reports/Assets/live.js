// Keeps the progress of runs up to date, and says that a replay has begun. Every page works without it.
for (const region of document.querySelectorAll("[data-live]")) {
  let shown = null;
  const refresh = async () => {
    let wait = 3000;
    try {
      const answer = document.hidden ? null : await fetch(region.dataset.live, { redirect: "error" });
      if (answer?.status === 401) {
        return;
      }

      const html = answer?.ok ? await answer.text() : shown;
      if (html !== shown && !region.contains(document.activeElement)) {
        region.innerHTML = shown = html;
      }

      wait = region.querySelector("progress") ? 1000 : wait;
    } catch {
      // The server is away for now; what is shown stays.
    }

    setTimeout(refresh, wait);
  };
  setTimeout(refresh, 1000);
}

for (const form of document.querySelectorAll("form[data-busy]")) {
  form.addEventListener("submit", () => (form.querySelector("[role=status]").textContent = form.dataset.busy));
}
