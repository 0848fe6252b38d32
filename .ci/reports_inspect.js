// Evaluated in a loaded report: what it shows, and what is wrong with how it looks.
(() => {
  const all = (selector, root = document) => [...root.querySelectorAll(selector)];
  const box = (element) => element.getBoundingClientRect();
  const overlap = (a, b) =>
    Math.min(a.right, b.right) - Math.max(a.left, b.left) > 1 &&
    Math.min(a.bottom, b.bottom) - Math.max(a.top, b.top) > 3;
  const inside = (a, b) =>
    a.left > b.left - 1 && a.right < b.right + 1 && a.top > b.top - 1 && a.bottom < b.bottom + 1;

  const faults = [];
  if (document.scripts.length > 0) faults.push("the page holds a script");
  if (document.documentElement.scrollWidth > innerWidth) faults.push("the page scrolls sideways");

  const plots = all("figure > svg");
  for (const plot of plots) {
    const fault = (what) => faults.push(`${plot.ariaLabel}: ${what}`);
    // Data are drawn in colour, and axes and grids in greys.
    const isData = (path) =>
      [getComputedStyle(path).stroke, getComputedStyle(path).fill].some((paint) => {
        const channels = (paint.match(/\d+/g) ?? []).map(Number);
        return Math.max(...channels) - Math.min(...channels) > 20;
      });
    const data = all("path", plot).filter((path) => isData(path) && path.getTotalLength() > 0);
    if (box(plot).width < 300 || data.length === 0) fault("the panel is empty");

    const labels = all("text", plot).map((text) => [text.textContent, box(text)]);
    labels.forEach(([text, place], index) => {
      if (text && !inside(place, box(plot))) fault(`"${text}" is cut off`);
      const other = labels.slice(0, index).find(([, before]) => overlap(place, before));
      if (other) fault(`"${text}" overlaps "${other[0]}"`);
    });
  }

  const text = [document.body.innerText, ...all("svg text").map((label) => label.textContent)];
  const raw = text.join("\n").match(/\d\.\d{9,}|\bNaN\b|\binf\b|\bnull\b/);
  if (raw) faults.push(`a raw number is shown: ${raw[0]}`);

  const headlines = all(".headlines div").filter((card) => card.checkVisibility());
  return {
    faults,
    name: document.querySelector("h1").innerText,
    plots: plots.map((plot) => plot.ariaLabel),
    headlines: Object.fromEntries(
      headlines.map((card) => [card.children[0].innerText, card.children[1].innerText]),
    ),
  };
})();
