// The package holds types only. This is what a run-time import of it loads.
export {};
