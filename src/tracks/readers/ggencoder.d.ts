declare module "ggencoder" {
  export class AisDecode {
    constructor(sentence: string);
    mmsi: string;
    /** Absent where the message says "not available". */
    lat?: number;
    lon?: number;
    shipname?: string;
    /** The second of the minute at which the fix was taken; 60 or more if unknown. */
    sog?: number;
    utc?: number;
    GetInt(firstBit: number, bits: number, signed?: boolean): number;
  }
}
