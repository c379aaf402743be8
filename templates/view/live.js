// Follows the server's state. Whatever comes from the design is set as text, never as markup.
(() => {
  const find = (selector) => document.querySelector(selector);
  const make = (tag, properties, ...children) => {
    const element = Object.assign(document.createElement(tag), properties);
    element.append(...children);
    return element;
  };
  const BANDS = [[0, "#d32f2f", "fails"], [0.1, "#f59e2b", "< 0.1"], [0.5, "#4caf62", "< 0.5"], [Infinity, "#4a86c8", "≥ 0.5"]];
  const UNCHECKED = "#b8bbc0";
  const colourOf = (margin) => BANDS.find(([below]) => margin < below)?.[1] ?? UNCHECKED;
  const [withSolids, cases, travel] = ["#solids-choice input", "#case", "#travel input"].map(find);
  let [state, solids, picked, points] = [{}, null, null, {}];

  // Checks and solids are named apart. A solid takes the checks of its own name, or else of the names in its name.
  function checksOf(name) {
    const words = (text) => text.toLowerCase().match(/[\p{L}\p{N}-]+/gu) ?? [];
    const checks = state.result?.checks ?? [];
    const within = (few, many) => few.length && few.every((word) => many.includes(word));
    for (const matches of [(item) => item === name, (item) => within(words(item), words(name)), (item) => within(words(name.replace(/ \(\d+\)$/, "")), words(item))]) {
      const found = checks.filter((check) => matches(check.item));
      // "Cup rim top" belongs to "cup top", and not to the tube "top".
      const named = [...new Set(found.map((check) => check.item))].map(words).filter((each) => within(each, words(name)));
      const outdone = (own) => named.some((other) => other.length > own.length && within(own, other));
      if (found.length) return found.filter((check) => !outdone(words(check.item)));
    }
    return [];
  }

  function placeLabels(camera) {
    const { clientWidth, clientHeight } = find("#view");
    const taken = [];
    for (const label of find("#labels").children) {
      const { x, y } = new THREE.Vector3(...points[label.dataset.point]).project(camera);
      // A name stays inside the view, and gives way to an earlier one that it would cover.
      const width = 7.5 * label.textContent.length;
      const [across, top] = [((x + 1) / 2) * clientWidth, ((1 - y) / 2) * clientHeight];
      const left = across < clientWidth ? Math.min(across, clientWidth - width - 8) : across;
      const covers = !label.className && taken.some((each) => Math.abs(each.top - top) < 12 && each.left < left + width && left < each.left + each.width);
      if (!covers) taken.push({ left, top, width });
      Object.assign(label.style, { left: `${left}px`, top: `${top}px`, visibility: covers ? "hidden" : "" });
    }
  }
  const viewer = window.THREE && modelViewer([-125, 25], { drawn: placeLabels, clicked: pick });

  function rows(checks, title) {
    return checks.map((check) => {
      const margin = make("td", {}, check.shown);
      margin.style.borderRightColor = colourOf(check.margin);
      const detail = make("small", {}, `${check.case}: ${check.figures}`);
      return make("tr", { onclick: () => pick(check.item) }, make("td", {}, title(check), detail), margin);
    });
  }

  function pick(name) {
    picked = name;
    find("#part").hidden = !name;
    if (!name) return;
    const checks = checksOf(name);
    find("#part h2").textContent = name;
    find("#part > small").textContent = checks.length ? (state.result.sizes[checks[0].item] ?? "") : "No check bears this name.";
    find("#part table").replaceChildren(...rows(checks, (check) => (check.item === name ? check.mode : `${check.item}, ${check.mode}`)));
    find("aside").scrollTop = 0;
  }

  function drawModel() {
    const sketch = state.outline ?? state.result?.sketch;
    const moving = Number(travel.value) > 0 && sketch?.travel[travel.value];
    const solid = !state.outline && !moving && solids && (withSolids.checked || !sketch);
    const loose = state.outline ? state.mistake.node : undefined;
    points = { ...sketch?.points, ...moving };
    const light = sketch && sketched(sketch, points, { loading: sketch.cases[cases.value], loose, rods: !solid });
    const waiting = state.result && !state.solids ? "Building the solids…" : "";
    const failed = typeof state.solids === "string" ? `No solids: ${state.solids}` : "";
    find("#status").textContent = [light?.scale ? `Deflection × ${light.scale}.` : "", waiting, failed].join(" ");
    if (!viewer || !(sketch || solids)) return;
    const labels = Object.keys(points).filter((name) => !sketch.hidden.includes(name)).map((name) => {
      const label = make("span", { className: name === loose ? "loose" : "" }, name);
      label.dataset.point = name;
      return label;
    });
    find("#labels").replaceChildren(...labels);
    const colour = state.outline ? () => null : (name) => (name ? colourOf(checksOf(name)[0]?.margin) : null);
    viewer.show(solid ? solids : null, light?.group, colour);
  }

  function drawPanel() {
    const { result, mistake } = state;
    find("#mistake").hidden = !mistake;
    find("#mistake code").textContent = mistake?.line ? `Line ${mistake.line}: ${mistake.text}` : "";
    find("#mistake span").textContent = mistake?.message ?? "";
    find("aside").classList.toggle("stale", Boolean(mistake));
    if (!result) return;
    document.title = find("h1").textContent = result.name;
    const verdict = mistake ? `Before the mistake: ${result.verdict}` : result.verdict;
    Object.assign(find("#verdict"), { textContent: verdict, hidden: false, className: mistake ? "" : result.provisional ? "wait" : result.passed ? "pass" : "" });
    find("#mass").textContent = `Mass about ${result.mass}. The solids are verified only by build.`;
    for (const [id, texts] of [["#open-points", result.open_points], ["#warnings", result.warnings]]) {
      find(id).hidden = !texts.length;
      find(`${id} ul`).replaceChildren(...texts.map((text) => make("li", {}, text)));
    }
    const lowest = result.checks.filter((check, place) => result.checks.findIndex(({ item }) => item === check.item) === place);
    find("#lowest").hidden = !lowest.length;
    find("#lowest table").replaceChildren(...rows(lowest.slice(0, 15), (check) => `${check.item}, ${check.mode}`));
    const [chosen, names] = [cases.value, Object.keys(result.sketch?.cases ?? {})];
    cases.replaceChildren(new Option("No load case", ""), ...names.map((name) => new Option(name, name, false, name === chosen)));
    cases.hidden = !names.length;
    travel.max = Math.max((result.sketch?.travel.length ?? 0) - 1, 0);
    find("#travel").hidden = travel.max === "0";
    find("#solids-choice").hidden = !result.sketch;
    pick(picked);
  }

  for (const [, colour, text] of [...BANDS, [0, UNCHECKED, "no check"]]) {
    find("#legend").append(make("i", { style: `background: ${colour}` }), `${text}\u2003`);
  }
  withSolids.onchange = cases.onchange = travel.oninput = drawModel;

  (async () => {
    const get = async (address) => (await fetch(address)).json();
    for (;;) {
      try {
        const next = await get(`state.json?after=${state.version ?? ""}`);
        if (next.version === state.version) continue;
        // Without a light model, the old solids stay until the new ones come.
        if (next.revision !== state.revision && next.result?.sketch) solids = null;
        if (next.solids === true && (state.solids !== true || next.revision !== state.revision)) solids = await get("solids.json");
        state = next;
      } catch {
        state = { ...state, version: undefined, revision: undefined, mistake: { message: "sparsmith view has stopped." }, outline: null };
        await new Promise((resolve) => setTimeout(resolve, 2000));
      }
      drawPanel();
      drawModel();
    }
  })();
})();
