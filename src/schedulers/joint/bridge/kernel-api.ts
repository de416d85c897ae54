// What ../kernel/index.ts exports. Each name is explained where it is defined.

/** An address in the kernel's memory. */
export type Address = number;
/** The kernel takes a boolean, but gives 0 or 1. */
type Flag = 0 | 1;
type Variables<Name extends string> = Readonly<Record<Name, { readonly value: number }>>;

export type ColumnName = "fromColumn" | "toColumn" | "bandColumn" | "rateColumn" | "powerColumn";
export type NetworkArrayName =
  "seatsInBand" | "isReversed" | "deadlineStep" | "demandBits" | "initialBits" | "mostBits";

interface NetworkApi extends Variables<ColumnName | NetworkArrayName | "slotStart"> {
  readonly memory: { readonly buffer: ArrayBuffer };
  setSize(slots: number, stations: number, ships: number, nodes: number, bands: number, slotSeconds: number): void;
  makeColumns(rows: number): void;
  prepare(): void;
  linkOf(link: number, slot: number, from: number, to: number, band: number, rateBps: number, powerW: number): Address;
  bitPrices(ofGuide: boolean): Address;
  radioPrices(ofGuide: boolean): Address;
  subcarrierPrices(ofGuide: boolean): Address;
  listedEntries(): Address;
}

interface RelaxationApi extends Variables<"isUnreachable" | "dearestJPerBit" | "energyJ" | "violationJ" | "share"> {
  setCheapestPathPrices(): number;
  addToWorkingSet(link: Address, eta: number): void;
  startRelaxation(energyWeight: number): void;
  runRound(iterations: number): void;
  priceLinks(energyWeight: number, limitJ: number, heedsSeating: boolean): void;
  energyLowerBoundJ(): number;
  shareUpperBound(): number;
  keepAsGuide(fullRadioValue: boolean): void;
  addBrokenOddSets(): void;
  listWorkingSet(): number;
  seatBoundJ(): number;
  stepSeatPrices(riseJ: number): Flag;
}

interface RoundingApi {
  startDive(spareShare: number, priceRise: number): void;
  settleContests(share: number): Flag;
  finishDive(): void;
  leaveDive(): void;
  clearSeating(): void;
  seatIfFits(link: Address): void;
}

interface BranchingApi {
  plantTree(boundJ: number): void;
  branch(enoughJ: number): Flag;
  enterLeastNode(): void;
  treeBoundJ(): number;
}

interface FlowApi extends Variables<"flowCostJ"> {
  startFlow(fromPrices: boolean): void;
  setPenalty(node: number, jPerBit: number, share: number): void;
  holdSurplus(): void;
  balanceSome(vertices: number): Flag;
  startTrial(): void;
  endTrial(allowedJ: number): Flag;
  isShort(node: number): Flag;
  isAnyShort(): Flag;
  listFlow(): number;
}

interface LocalSearchApi {
  seedRandom(seed: number): void;
  linkValueJ(): number;
  marginJPerBit(node: number): number;
  guideDemandPrice(node: number): number;
  chooseCandidates(perReceiver: number, limitJ: number): number;
  anneal(temperatureJ: number, reachJ: number, work: number): void;
  reroute(temperatureJ: number, work: number): void;
  sweepForRepairs(): Flag;
}

export type KernelApi = NetworkApi & RelaxationApi & RoundingApi & BranchingApi & FlowApi & LocalSearchApi;
