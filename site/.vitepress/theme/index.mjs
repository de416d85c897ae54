import DefaultTheme from "vitepress/theme";
import LiveExplorer from "./LiveExplorer.vue";
import "./style.css";

export default {
  extends: DefaultTheme,
  enhanceApp: ({ app }) => void app.component("LiveExplorer", LiveExplorer),
};
