/** The orders in which a date's parts can be written. */
export const DATE_ORDERS = ["day-first", "month-first", "year-first"] as const;
/** The order of a date's parts. `year-first` is needed only for years of two digits. */
export type DateOrder = (typeof DATE_ORDERS)[number];

/** The units in which a time can be counted. */
export const TIME_UNITS = ["s", "ms", "us", "ns", "min", "h", "excel", "matlab"] as const;
/** The unit of a time that is a bare number. `excel` and `matlab` are those programs' day numbers. */
export type TimeUnit = (typeof TIME_UNITS)[number];

/** How to read a text file. */
export interface TextOptions {
  /**
   * The encoding of a file that does not mark its own, such as `windows-1251` or `gbk`. Default: UTF-8, or windows-1252
   * if the file is not valid UTF-8.
   */
  encoding?: string;
}

/** How to read the times in a file, where the file leaves them in doubt. */
export interface TimeOptions {
  /** Settles dates such as 01/06/2018 where the file does not. */
  dateOrder?: DateOrder;
  /** The zone of times that name none, such as `+02:00` or `Europe/Oslo`. Default: UTC. */
  timeZone?: string;
  /**
   * The unit of times that are bare numbers. Default: seconds since 1970, or a smaller unit if they are too large for
   * that.
   */
  timeUnit?: TimeUnit;
}
