// Only payloads.d.ts has content.
export {};
