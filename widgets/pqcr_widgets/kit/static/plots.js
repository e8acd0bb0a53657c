// Draw plotly figures into the elements marked data-plot, in the host's theme.

// Each widget runs its own copy of this module. What a page needs only once lives here.
const page = (globalThis.pqcrPage ??= { redraws: new Set() });

const PLOT_CONFIG = {
  displayModeBar: false,
  showSendToCloud: false,
  showTips: false,
  typesetMath: false,
};

// Given a `module`, the bundle exports itself there and leaves AMD loaders alone.
async function runPlotly(source) {
  const parts = ["const module = { exports: {} }, define = undefined;\n", source];
  const blob = new Blob([...parts, "\nexport default module.exports;"], { type: "text/javascript" });
  const url = URL.createObjectURL(blob);
  const { default: Plotly } = await import(url);
  URL.revokeObjectURL(url);
  return Plotly;
}

function hostIsDark() {
  const light = document.body.dataset.jpThemeLight;
  if (light) return light === "false";
  return matchMedia("(prefers-color-scheme: dark)").matches;
}

function followTheme() {
  if (page.followsTheme) return;
  page.followsTheme = true;
  const apply = () => {
    document.documentElement.dataset.pqTheme = hostIsDark() ? "dark" : "light";
    page.redraws.forEach((redraw) => redraw());
  };
  new MutationObserver(apply).observe(document.body, { attributeFilter: ["data-jp-theme-light"] });
  matchMedia("(prefers-color-scheme: dark)").addEventListener("change", apply);
  apply();
}

function themed(json) {
  if (!hostIsDark()) return json;
  return json.replace(/"(#[0-9a-f]{6})"/g, (_, colour) => `"${DARK[colour] ?? colour}"`);
}

// A heatmap is too large for data on each cell, so it names its rows and columns in `meta.keys`.
function clicked(point) {
  const keys = point.data.meta?.keys;
  return keys ? point.pointNumber.map((index) => keys[index]) : point.customdata;
}

class Plots {
  constructor(root, loadPlotly, act) {
    Object.assign(this, { root, loadPlotly, act, figures: {}, drawn: new Map() });
    this.redraw = () => this.schedule();
    this.sizes = new ResizeObserver(this.redraw);
    page.redraws.add(this.redraw);
  }

  show(figures) {
    this.figures = figures;
    for (const element of this.drawn.keys()) {
      if (!this.root.contains(element)) this.forget(element);
    }
    for (const element of this.root.querySelectorAll("[data-plot]")) {
      const json = figures[element.dataset.plot];
      if (!this.drawn.has(element)) {
        this.drawn.set(element, {});
        this.sizes.observe(element);
      }
      if (json && json !== this.drawn.get(element).source) {
        element.style.height = `${JSON.parse(json).layout.height ?? 360}px`;
        element.setAttribute("aria-busy", "true");
      }
    }
    this.schedule();
  }

  // Text goes on screen first; figures follow one by one, leaving room for clicks between them.
  async schedule() {
    this.dirty = true;
    if (this.drawing) return;
    this.drawing = true;
    try {
      while (this.dirty && this.drawn.size) {
        this.dirty = false;
        const Plotly = await this.loadPlotly();
        // Starting WebGL can take seconds, so the flat figures go first.
        const solid = (element) => this.figures[element.dataset.plot]?.includes('"scene": {') ?? false;
        for (const element of [...this.drawn.keys()].sort((a, b) => solid(a) - solid(b))) {
          await new Promise((resume) => requestAnimationFrame(() => setTimeout(resume)));
          await this.draw(Plotly, element);
        }
      }
    } finally {
      this.drawing = false;
    }
  }

  async draw(Plotly, element) {
    const [last, source] = [this.drawn.get(element), this.figures[element.dataset.plot]];
    const [width, dark] = [element.clientWidth, hostIsDark()];
    if (!last || !source || !width) return;
    if (last.source !== source || last.width !== width || last.dark !== dark) {
      const { data, layout } = JSON.parse(themed(source));
      Object.assign(layout, { width, height: layout.height ?? 360 });
      this.drawn.set(element, { source, width, dark, Plotly });
      element.plotSource = source;
      await Plotly.react(element, data, layout, PLOT_CONFIG);
      if (!last.source && this.drawn.has(element)) this.listen(element);
      await this.blend(element.dataset.plot);
    }
    if (source === this.figures[element.dataset.plot]) element.setAttribute("aria-busy", "false");
  }

  listen(element) {
    element.on("plotly_click", ({ points }) => {
      const value = clicked(points[0]);
      if (element.dataset.act && value != null) this.act(element.dataset.act, value);
    });
  }

  // A slider marked data-blend moves a surface between the two in `layout.meta.blend`.
  async blend(name) {
    const slider = this.root.querySelector(`[data-blend="${name}"]`);
    const element = this.root.querySelector(`[data-plot="${name}"]`);
    const ends = element?.layout?.meta?.blend;
    if (!slider || !ends || (element.layout.meta.at ?? 1) === +slider.value) return;
    const t = (element.layout.meta.at = +slider.value);
    const z = ends[0].map((line, i) => line.map((from, j) => (1 - t) * from + t * ends[1][i][j]));
    await this.drawn.get(element).Plotly.restyle(element, { z: [z] }, [0]);
  }

  forget(element) {
    this.drawn.get(element).Plotly?.purge(element);
    this.drawn.delete(element);
    this.sizes.unobserve(element);
  }

  close() {
    [...this.drawn.keys()].forEach((element) => this.forget(element));
    page.redraws.delete(this.redraw);
  }
}

// Pictures are for papers and slides, so they are always light.
async function savePicture(Plotly, element, format) {
  const { data, layout } = JSON.parse(element.plotSource);
  if (layout.meta?.blend) data[0].z = element.data[0].z;
  if (layout.scene) layout.scene.camera = element.layout.scene.camera;
  if (format === "png") layout.paper_bgcolor = "white";
  const size = { width: element.clientWidth, height: element.clientHeight };
  const options = { format, ...size, scale: format === "png" ? 3 : 1 };
  const url = await Plotly.toImage({ data, layout, config: PLOT_CONFIG }, options);
  saveFile(`${element.dataset.plot}.${format}`, url);
}
