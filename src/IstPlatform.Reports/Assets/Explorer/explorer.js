// Sets the explorer out, and keeps it, its controls and the page's address in step.

/** @type {View} */
let current;

/** What the address named and the study lacks. @type {string[]} */
let ignored = [];

/** The field that made the last change. Typing in it makes one step of the history. @type {Element | null} */
let typingIn = null;

/** Counts the drawings, so that one which has waited for its numbers gives way to a later one. */
let drawings = 0;

const status = html("div", { role: "status" });
const rule = html("p", { class: "note" });
const dialog = html("dialog", { "aria-labelledby": "explorer-behind", close: () => current.behind >= 0 && change({ behind: -1, on: -1 }) });
const regions = { tradeOff: html("div"), performance: html("div"), spreads: html("div"), trajectories: html("div") };

/** @param {Partial<View>} changes @param {Element | null} field */
function change(changes, field = null) {
  current = { ...current, ...changes };
  history[field && field === typingIn ? "replaceState" : "pushState"](null, "", addressOf(current));
  [typingIn, ignored] = [field, []];
  draw();
}

/** Whether these are the study's own numbers and, if not, what was changed. @param {View} view @returns {Child[]} */
function standing(view) {
  const own = ownStart(view);
  const changed = changedTrials(view);
  const names = trials => some(trials.map(trial => study.trials[trial].name));
  const [left, weighed] = [changed.filter(trial => view.weights[trial] === 0), changed.filter(trial => view.weights[trial] > 0)];
  const reset = button("Back to the study's weights", () => {
    root.querySelector(".controls select").focus();
    change(startingFrom(view.start));
  });
  return [
    ignored.length > 0 && html("p", { class: "alert" }, html("strong", {}, "Part of this address was not used. "),
      `This revision has no such choice as ${some(ignored)}.`),
    own
      ? html("p", { class: "outcome" }, html("strong", {}, "The study's own weights. "),
        `${own.label}${own.set === null ? ", with equal weights" : ""}. Every number is a sealed result.`)
      : html("p", { class: "alert" }, html("strong", {}, `${EXPLORATION}. `),
        view.method !== view.start.method && `The study does not combine these trials by ${METHODS[view.method].label.toLowerCase()}. `,
        weighed.length > 0 && `Changed weights: ${some(weighed.map(trial => `${study.trials[trial].name} has ${view.weights[trial]}`))}. `,
        left.length > 0 && `Left out: ${names(left)}. `, reset),
  ];
}

/** How far each region's table is scrolled sideways. Asking the table would lay the page out. @type {Map<Element, number>} */
const scrolls = new Map();
regions.performance.addEventListener("scroll", event => scrolls.set(regions.performance, event.target.scrollLeft), true);

/** Redraws a region, and keeps its place for the keyboard and for scrolling. @param {Element} region @param {Child} children */
function redraw(region, children) {
  const key = region.contains(document.activeElement) && document.activeElement.dataset.key;
  const scrolled = scrolls.get(region);
  refill(region, children);
  if (scrolled) {
    region.querySelector(".scroll")?.scrollTo(scrolled, 0);
  }

  if (key) {
    region.querySelector(`[data-key="${key}"]`)?.focus({ preventScroll: true });
  }
}

/** @param {View} view */
function drawDialog(view) {
  if (view.behind < 0) {
    dialog.close();
    return;
  }

  const { title, body } = (view.on < 0 ? behindVariant : behindRun)(view);
  const close = button("Close", () => dialog.close());
  refill(dialog, html("div", { class: "top" }, html("h3", { id: "explorer-behind" }, title), close), body);
  dialog.open ? close.focus() : dialog.showModal();
}

/** What each region was drawn from. One that a change does not touch is left alone, and keeps the focus. @type {Map<Element, string>} */
const drawn = new Map();

/** The view that each region's links start from. @type {Map<Element, string>} */
const linked = new Map();

/** @param {Element} region @param {View} view */
function relink(region, view) {
  for (const link of region.querySelectorAll("[data-view]")) {
    link.setAttribute("href", behindLink(view, ...link.dataset.view.split(" ").map(Number)).href);
  }
}

/** Old numbers stay faded while the new ones load, and go if those cannot be had. */
async function draw() {
  const [view, turn] = [current, ++drawings];
  const width = Math.max(280, regions.tradeOff.clientWidth);
  const isEmpty = chosenTrials(view).length === 0 || shownVariants(view).length === 0;
  const show = (region, make, ignoring) => {
    const inputs = `${addressOf({ ...view, ...ignoring, behind: -1, on: -1 })} ${width}`;
    if (drawn.get(region) !== inputs) {
      redraw(region, isEmpty ? html("p", {}, "Choose at least one trial and one variant.") : make(view, width));
      drawn.set(region, inputs);
    } else if (linked.get(region) !== closedAddress(view)) {
      relink(region, view);
    }

    linked.set(region, closedAddress(view));
  };
  const [noSeries, noAxes, noColumns] = [{ series: null, within: null }, { x: study.x, y: study.y }, { columns: study.columns }];
  const arrived = async names => {
    await load(names);
    return turn === drawings;
  };
  root.ariaBusy = "true";
  followers.forEach(follow => follow(view));
  refill(status, standing(view));
  refill(rule, html("b", {}, "How trials are combined. "), METHODS[view.method].rule);
  try {
    const kinds = needsReplicates(view) ? ["results", "replicates"] : ["results"];
    if (!await arrived(pointsOf(view).flatMap(point => kinds.map(kind => partOf(kind, point))))) {
      return;
    }

    show(regions.tradeOff, tradeOff, { ...noSeries, ...noColumns });
    show(regions.performance, performanceTable, noSeries);
    show(regions.spreads, spreads, { ...noSeries, ...noAxes });
    drawDialog(view);
    if (!parts.has("series")) {
      refill(regions.trajectories, html("p", {}, "Reading the trajectories of every trial…"));
    }

    if (!await arrived(["series"]) || !await arrived(seriesOf(view) < 0 ? [] : [`series-${seriesOf(view)}`])) {
      return;
    }

    followers.forEach(follow => follow(view));
    show(regions.trajectories, trajectories, { ...noAxes, ...noColumns });
  } catch (error) {
    if (turn !== drawings) {
      return;
    }

    drawn.clear();
    Object.values(regions).forEach(region => refill(region));
    refill(status, html("p", { class: "alert" }, html("strong", {}, "This view could not be shown: "), `${error.message}. `,
      button("Load the page again", () => location.reload())));
  }

  root.ariaBusy = "false";
}

function download() {
  const href = `data:text/csv;charset=utf-8,${encodeURIComponent(performanceCsv(current))}`;
  html("a", { href, download: ownStart(current) ? "performance.csv" : "exploration.csv" }).click();
}

/** A link to another view changes this one. @param {MouseEvent} event */
function followLink(event) {
  const link = event.target.closest("a[href]");
  if (link?.hasAttribute("data-view") && !(event.ctrlKey || event.metaKey || event.shiftKey)) {
    event.preventDefault();
    history.pushState(null, "", link.getAttribute("href"));
    followAddress();
  }
}

/** In a file, the address of another part of the report leaves the view as it is. */
function followAddress() {
  const isElsewhere = !root.dataset.source && location.hash !== "" && !location.hash.startsWith(FRAGMENT);
  ({ view: current, ignored } = isElsewhere && current ? { view: { ...current, behind: -1, on: -1 }, ignored: [] } : readAddress());
  typingIn = null;
  return draw();
}

async function start() {
  await load(["index"]);
  study = parts.get("index");
  const part = (title, ...children) => [html("h3", {}, title), children];
  refill(root, status, sideControls(), html("div", { class: "views" }, rule,
    part("Trade-off", pointChooser("Across", view => view.x, x => change({ x })), pointChooser("Up", view => view.y, y => change({ y })),
      regions.tradeOff),
    part("Performance", regions.performance, columnControls(), html("p", {}, button("Download the table as CSV", download))),
    part("Spread over trials", regions.spreads),
    part("Trajectories", seriesControls(), regions.trajectories),
    html("p", { class: "note" }, "The page's address names this view. Copy it to share the view, and go Back to undo a change.")), dialog);
  root.addEventListener("click", followLink);
  addEventListener("popstate", followAddress);
  if (location.hash.startsWith(FRAGMENT)) {
    root.parentElement.scrollIntoView();
  }

  followAddress();
  let width = root.clientWidth;
  new ResizeObserver(() => width !== (width = root.clientWidth) && requestAnimationFrame(draw)).observe(root);
}

if (root) {
  start().catch(error => {
    refill(root, html("p", { class: "alert" }, `The explorer could not start: ${error.message}.`));
    root.ariaBusy = "false";
  });
}
