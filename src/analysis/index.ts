export { type BufferLevel, bufferLevels } from "./buffers";
export { compare, type Comparison } from "./compare";
export { type DeliveryMeasures, deliveryMeasures, type MessageTotals, totalsByMessage } from "./delivery";
export { type BatteryLevel, batteryLevels, type StorageLevel, storageLevels } from "./levels";
export { type DataPath, dataPaths } from "./paths";
export { ratesByShip } from "./rates";
export {
  type NodeTotals,
  type RelayLoad,
  relayLoads,
  type ShipTotals,
  type SlotTotals,
  totalsByNode,
  totalsByShip,
  totalsBySlot,
} from "./totals";
export { type Scheduled, type UsedLink, usedLinks } from "./used-links";
