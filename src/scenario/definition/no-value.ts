/** How R, MATLAB and databases write an empty cell of a table. */
export const NO_VALUE = /^(na|nan|#?n\/a|null)$/i;
