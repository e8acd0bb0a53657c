// The exported page: the explorer's views, looked up instead of computed.

async function unpack(id) {
  const bytes = Uint8Array.from(atob(document.getElementById(id).text), (c) => c.charCodeAt(0));
  return new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip")));
}

followTheme();
const content = await (await unpack("content")).json();
const plotly = unpack("plotly").then(async (source) => runPlotly(await source.blob()));
const [bar, missing, tab] = ["bar", "missing", "tab"].map((id) => document.getElementById(id));
const plots = new Plots(tab, () => plotly, act);
let state;

function show(next) {
  const key = [next.row, next.families.join(), Number(next.fortet), next.tab].join("|");
  const view = content.views[key];
  missing.hidden = Boolean(view);
  if (!view) return;
  state = next;
  morph(bar, content.texts[view.bar]);
  morph(tab, `<div data-key="${state.tab}">${content.texts[view.html]}</div>`);
  const figures = Object.entries(view.figures).map(([name, at]) => [name, content.texts[at]]);
  plots.show(Object.fromEntries(figures));
}

function act(action, value) {
  const toggled = (family) => state.families.includes(family) !== (family === value);
  if (action === "tab") show({ ...state, tab: value });
  else if (action === "strategy") show({ ...state, row: content.rows[value] });
  else if (action === "open row") show({ ...state, row: value });
  else if (value === "fortet") show({ ...state, fortet: !state.fortet });
  else if (action === "toggle") show({ ...state, families: content.families.filter(toggled) });
}

listen(document.querySelector("main"), plots, act);
show(content.first);
