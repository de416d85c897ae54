/** `year-first` is needed only for years of two digits. */
export const DATE_ORDERS = ["day-first", "month-first", "year-first"] as const;
export type DateOrder = (typeof DATE_ORDERS)[number];

/** `excel` and `matlab` are those programs' day numbers. */
export const TIME_UNITS = ["s", "ms", "us", "ns", "min", "h", "excel", "matlab"] as const;
export type TimeUnit = (typeof TIME_UNITS)[number];

export interface TextOptions {
  /** Of a file that does not mark its own, such as `windows-1251` or `gbk`. The default is UTF-8, else windows-1252. */
  encoding?: string;
}

export interface TimeOptions {
  /** Settles dates such as 01/06/2018 where the file does not. */
  dateOrder?: DateOrder;
  /** Of times that name no zone: `+02:00` or `Europe/Oslo`. The default is UTC. */
  timeZone?: string;
  /** Of times that are bare numbers. The default is seconds since 1970, or a smaller unit if they are too large. */
  timeUnit?: TimeUnit;
}
