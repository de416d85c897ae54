export { lines } from "./lines";
