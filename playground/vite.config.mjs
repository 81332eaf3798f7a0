import { defineConfig } from "vite";

export default defineConfig({
  // Relative addresses let the built folder be served from any path.
  base: "./",
  logLevel: "info",
  build: { target: "es2022", reportCompressedSize: false },
  worker: { format: "es" },
  preview: { host: "127.0.0.1" },
});
