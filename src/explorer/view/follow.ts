import { sumOf } from "../../analysis/used-links";
import { quantityText } from "../../text/units";
import { counted, prefixed } from "../../text/wording";
import { fill, html, iconButton } from "./dom";
import { nameOf, nodesOn, type IndexedSchedule } from "./plan";
import type { Store } from "./store";

const MOST_ROUTES = 4;

/** The way to a ship by keyboard, and to one that is hidden under others. */
export function shipChooser(store: Store): HTMLElement {
  const select = html("select", { "aria-label": "Follow a ship" });
  select.onchange = () => store.update({ followed: store.plan!.problem.ships[select.selectedIndex - 1]?.id });
  store.on(["plan", "followed"], () => {
    const { ships } = store.plan!.problem;
    if (select.length === 0)
      fill(
        select,
        ...["Follow a ship …", ...ships.map(({ id, name }) => name ?? id)].map((text) => html("option", {}, text)),
      );
    select.selectedIndex = 1 + ships.findIndex(({ id }) => id === store.followed);
  });
  return select;
}

/** The routes by which the followed ship's data travels. */
export function followCard(store: Store): HTMLElement {
  const [title, body] = [html("h2"), html("div", { "aria-live": "polite" })];
  const close = iconButton("Stop following", () => store.update({ followed: undefined }), "close");
  const card = html("aside", { class: "card follow", hidden: true }, title, close, body);
  store.on(["plan", "followed"], () => {
    const { plan, followed } = store;
    card.hidden = followed === undefined;
    if (!plan || followed === undefined) return;
    fill(title, `Following ${nameOf(plan.problem, followed)}`);
    fill(body, ...routesOf(plan, followed));
  });
  return card;
}

function routesOf(plan: IndexedSchedule, ship: string): HTMLElement[] {
  const paths = plan.pathsOf(ship);
  const bitsByRoute = new Map<string, number>();
  for (const path of paths) {
    const route = nodesOn(path)
      .map((id) => nameOf(plan.problem, id))
      .join(" → ");
    bitsByRoute.set(route, (bitsByRoute.get(route) ?? 0) + path.bits);
  }
  const routes = [...bitsByRoute].sort((a, b) => b[1] - a[1]);
  const bytes = (bits: number): string => prefixed(bits / 8, "B");
  const row = (text: string, bits: number): HTMLElement =>
    html("li", {}, html("span", {}, text), html("strong", {}, bytes(bits)));
  const rest = routes.slice(MOST_ROUTES);
  const energyJ = sumOf(
    paths,
    (path) => path.stationEnergyJ + path.relayEnergyJ + (path.uplinkEnergyJ ?? 0) + (path.receiveEnergyJ ?? 0),
  );
  const sentBits = sumOf(plan.links, (link) => (link.from === ship ? link.bits : 0));
  const relayedBits = sentBits - sumOf(paths, (path) => (path.origin === ship ? path.bits : 0));
  const sentences = [
    paths.length === 0
      ? "No data of its own travels."
      : `${bytes(sumOf(paths, (path) => path.bits))} for ${quantityText(energyJ, "J")}.`,
    relayedBits > 1e-6 * sentBits ? ` It passes on ${bytes(relayedBits)} for others.` : "",
  ];
  const rows = routes.slice(0, MOST_ROUTES).map(([route, bits]) => row(route, bits));
  if (rest.length > 0)
    rows.push(
      row(
        counted(rest.length, "other route"),
        sumOf(rest, ([, bits]) => bits),
      ),
    );
  return [html("p", {}, ...sentences), html("ul", {}, ...rows)];
}
