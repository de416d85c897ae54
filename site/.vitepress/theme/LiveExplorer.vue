<!-- The explorer in a frame that is as tall as its content, so that the page has one scroll bar. -->
<script setup>
import { withBase } from "vitepress";
import { onMounted, onUnmounted, ref } from "vue";

const address = withBase("/live/strait.html");
const frame = ref();
let observer;

function followHeight() {
  observer?.disconnect();
  const { body } = frame.value.contentDocument;
  if (!body) return;
  const root = body.parentElement;
  observer = new ResizeObserver(() => (frame.value.style.height = `${root.offsetHeight + 3}px`));
  observer.observe(root);
}

// The frame may have loaded before this script has.
onMounted(() => frame.value.contentDocument.URL !== "about:blank" && followHeight());
onUnmounted(() => observer?.disconnect());
</script>

<template>
  <iframe ref="frame" class="live-explorer" :src="address" title="The explorer" @load="followHeight"></iframe>
  <p><a :href="address" target="_blank">Open the explorer in a window of its own</a></p>
</template>
