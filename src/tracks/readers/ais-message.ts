import { AisDecode } from "ggencoder";

/** What Sealane needs from an AIS message (ITU-R M.1371). */
export type AisMessage =
  | {
      kind: "position";
      mmsi: string;
      latDeg: number;
      lonDeg: number;
      name?: string;
      second?: number;
      speedKnots?: number;
      isCoarse?: boolean;
    }
  | { kind: "not-a-ship"; mmsi: string; utcMs?: number }
  | { kind: "other"; mmsi?: string; name?: string }
  | { kind: "corrupt" };

/** The bits that each type needs to reach the end of the fields we use. The decoder reads missing bits as zeros. */
const LEAST_BITS: Record<number, number> = {
  1: 116,
  2: 116,
  3: 116,
  4: 78,
  5: 232,
  9: 38,
  18: 112,
  19: 112,
  21: 38,
  24: 40,
  27: 79,
};

/** The XOR of a sentence's characters, between its `!` or `$` and its `*`. */
export function nmeaChecksum(body: string): number {
  let sum = 0;
  for (let at = 0; at < body.length; at++) sum ^= body.charCodeAt(at);
  return sum;
}

/** Decodes a whole payload, its parts already joined. */
export function decodeAis(payload: string): AisMessage {
  if (!/^[0-W`-w]+$/.test(payload)) return { kind: "corrupt" };
  const type = payload.charCodeAt(0) - 48;
  if (!(type in LEAST_BITS)) return { kind: "other" };
  if (payload.length * 6 < LEAST_BITS[type]) return { kind: "corrupt" };
  // The decoder's own joining of parts follows one message at a time, and real logs interleave them.
  const body = `AIVDM,1,1,,A,${payload},0`;
  const decoded = new AisDecode(`!${body}*${nmeaChecksum(body).toString(16).padStart(2, "0")}`);
  const { mmsi, shipname: name } = decoded;
  if (type === 5 || type === 24) return { kind: "other", mmsi, name };
  if (type === 9 || type === 21) return { kind: "not-a-ship", mmsi };
  if (type === 4) return { kind: "not-a-ship", mmsi, utcMs: baseStationTimeMs(decoded) };
  if (type === 27) {
    // The decoder takes this type's coordinates as unsigned, which loses the south and the west.
    return {
      kind: "position",
      mmsi,
      isCoarse: true,
      latDeg: decoded.GetInt(62, 17, true) / 600,
      lonDeg: decoded.GetInt(44, 18, true) / 600,
    };
  }
  const second = decoded.utc !== undefined && decoded.utc < 60 ? decoded.utc : undefined;
  return {
    kind: "position",
    mmsi,
    name,
    latDeg: decoded.lat ?? 91,
    lonDeg: decoded.lon ?? 181,
    second,
    speedKnots: decoded.sog,
  };
}

function baseStationTimeMs(decoded: AisDecode): number | undefined {
  const [year, month, day] = [decoded.GetInt(38, 14), decoded.GetInt(52, 4), decoded.GetInt(56, 5)];
  const [hour, minute, second] = [decoded.GetInt(61, 5), decoded.GetInt(66, 6), decoded.GetInt(72, 6)];
  const isSet = year >= 2000 && month >= 1 && day >= 1 && hour < 24 && minute < 60 && second < 60;
  return isSet ? Date.UTC(year, month - 1, day, hour, minute, second) : undefined;
}
