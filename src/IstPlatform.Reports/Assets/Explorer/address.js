// A view and its address. On a server the address is the query, which survives signing in; in a file it is the fragment.

/**
 * @typedef {object} View
 * @property {Start} start The weights that it began with.
 * @property {string} method
 * @property {number[]} weights One for each trial; 0 leaves it out.
 * @property {boolean[]} shown One for each variant.
 * @property {Point[]} columns
 * @property {Point} x
 * @property {Point} y
 * @property {string | null} series With `within`, the trajectory and its scope; null for the usual one.
 * @property {string | null} within
 * @property {number} behind The variant whose lineage is open, or -1.
 * @property {number} on The trial or reference set on which it is open, or -1 for all that are chosen.
 */

const FRAGMENT = "#explorer?";

/** Servers refuse a long query, so such a view goes into the fragment there too. */
const LONGEST_QUERY = 4000;

const MOST_WEIGHT = 1e9;

/** @param {Point} point @returns {string} */
const codeOf = point => [point.statistic, point.point, ...point.scope === null ? [] : [point.scope]].join(":");

/** @param {number} weight @returns {boolean} */
const isWeight = weight => weight >= 0 && weight <= MOST_WEIGHT;

/** @param {Start} start @returns {Partial<View>} */
const startingFrom = start => ({ start, method: start.method, weights: start.weights });

/** Those whose weight is not the one that the view began with. @param {View} view @returns {number[]} */
const changedTrials = view => view.weights.flatMap((weight, trial) => (weight === view.start.weights[trial] ? [] : [trial]));

/** Names what differs from the first view. @param {View} view @returns {string} */
function addressOf(view) {
  const query = new URLSearchParams();
  const add = (name, value, usual = null) => value !== usual && query.append(name, value);
  add("from", view.start.key, study.starts[0].key);
  add("by", view.method, view.start.method);
  const changed = changedTrials(view);
  const listsAll = chosenTrials(view).length < changed.length;
  add("others", listsAll ? "0" : null);
  (listsAll ? chosenTrials(view) : changed).forEach(trial => add("weight", `${study.trials[trial].name}:${view.weights[trial]}`));
  study.variants.forEach((variant, place) => view.shown[place] || add("hide", variant.name));
  if (view.columns.map(codeOf).join() !== study.columns.map(codeOf).join()) {
    view.columns.forEach(point => add("column", codeOf(point)));
  }

  add("x", codeOf(view.x), codeOf(study.x));
  add("y", codeOf(view.y), codeOf(study.y));
  add("series", view.series);
  add("within", view.within);
  add("behind", study.variants[view.behind]?.name ?? null);
  add("on", study.trials[view.on]?.name ?? null);
  const text = `${query}`.replaceAll("%3A", ":");
  if (!root.dataset.source) {
    return FRAGMENT + text;
  }

  const revision = `?revision=${new URL(root.dataset.source, location.href).searchParams.get("revision")}`;
  return text.length > LONGEST_QUERY ? revision + FRAGMENT + text : revision + (text && `&${text}`);
}

/** The view that the page's address names, and what in that could not be used. @returns {{view: View, ignored: string[]}} */
function readAddress() {
  const query = new URLSearchParams(location.hash.startsWith(FRAGMENT) ? location.hash.slice(FRAGMENT.length) : location.search);
  const ignored = [];
  const all = (name, read) => query.getAll(name).flatMap(text => read(text) ?? (ignored.push(`${name}=${text}`), []));
  const among = items => name => (placeOf(items, name) < 0 ? null : placeOf(items, name));
  const point = text => {
    const [, statistic, name, scope = null] = /^(.*?):(p05|median|p95|mean)(?::(.*))?$/s.exec(text) ?? [];
    const found = statisticOf({ statistic });
    return found && (scope === null || placeOf(found.scopes, scope) >= 0) ? { statistic, point: name, scope } : null;
  };
  const weight = text => {
    const [, name, number] = /^(.*):([^:]+)$/s.exec(text) ?? [];
    const trial = placeOf(study.trials, name);
    return canBeChosen(trial) && isWeight(+number) ? { trial, weight: +number } : null;
  };

  const [start = study.starts[0]] = all("from", key => study.starts.find(each => each.key === key));
  const [others] = all("others", text => (text === "0" ? 0 : null));
  const weights = start.weights.map(each => others ?? each);
  all("weight", weight).forEach(each => (weights[each.trial] = each.weight));
  const [hidden, columns] = [all("hide", among(study.variants)), all("column", point)];
  const view = {
    start, weights,
    method: all("by", name => (Object.hasOwn(METHODS, name) ? name : null))[0] ?? start.method,
    shown: study.variants.map((_, place) => !hidden.includes(place)),
    columns: columns.length > 0 ? columns : study.columns,
    x: all("x", point)[0] ?? study.x,
    y: all("y", point)[0] ?? study.y,
    series: query.get("series"),
    within: query.get("within"),
    behind: all("behind", among(study.variants))[0] ?? -1,
    on: all("on", among(study.trials))[0] ?? -1,
  };
  return { view, ignored };
}

/** @param {View} view @returns {number[]} */
const shownVariants = view => view.shown.flatMap((isShown, variant) => (isShown ? [variant] : []));

/** The shown variants without the one that takes no catch, unless it is the only one. @param {View} view @returns {number[]} */
function contenders(view) {
  const found = shownVariants(view).filter(variant => study.variants[variant].isContender);
  return found.length > 0 ? found : shownVariants(view);
}

/** The address of each view with nothing open, which every mark's address starts with. @type {WeakMap<View, string>} */
const closedAddresses = new WeakMap();

/** @param {View} view @returns {string} */
function closedAddress(view) {
  if (!closedAddresses.has(view)) {
    closedAddresses.set(view, addressOf({ ...view, behind: -1, on: -1 }));
  }

  return closedAddresses.get(view);
}

/** @param {View} view @param {number} variant @param {number} trial @returns {{href: string, "data-view": string}} */
function behindLink(view, variant, trial = -1) {
  const start = closedAddress(view).endsWith("?") ? closedAddress(view) : `${closedAddress(view)}&`;
  const on = trial < 0 ? "" : `&on=${encodeURIComponent(study.trials[trial].name)}`;
  return { href: `${start}behind=${encodeURIComponent(study.variants[variant].name)}${on}`, "data-view": `${variant} ${trial}` };
}

/**
 * A sealed result leads straight to its lineage on a server. Any other leads to what lies behind it.
 * @param {View} view @param {number} variant @param {Result | null} result @returns {object} The attributes of a link.
 */
const lineageLink = (view, variant, result) => result?.id && root.dataset.results
  ? { href: root.dataset.results.replace("{}", result.id) }
  : behindLink(view, variant, result?.trial);
