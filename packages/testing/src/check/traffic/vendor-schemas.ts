import { DiagnosticError, type Json } from "@ucp/core";
import { UcpRuntime } from "@ucp/core/runtime";
import { isOfficial } from "@ucp/protocol/declarations/authority";
import { capabilitiesOf } from "@ucp/protocol/declarations/registry";
import type { Issue } from "@ucp/protocol/json/issue";
import type { Call } from "./call.js";

/** Judges the fields of extensions that no release ships, by schemas that the traffic or the user supplies. */
export class VendorSchemas {
  readonly documents: Record<string, Json> = {};
  /** The extensions whose fields went unchecked. */
  readonly unchecked = new Set<string>();
  #runtime: UcpRuntime | undefined;

  constructor(readonly paths: readonly string[] = []) {}

  async issuesOf(call: Omit<Call, "responseIssues">): Promise<Issue[]> {
    const { payload, business, capability, bindings, operation, release } = call;
    const active = capabilitiesOf(payload).filter(({ name }) => !isOfficial(name));
    if (active.length === 0 || call.outcome !== "result") return [];
    // A response may leave out the schema and the parents, which the profile states.
    const stated = business ? capabilitiesOf(business.document) : [];
    const entries = capabilitiesOf(payload).map(({ name, entry }) => {
      const own = stated.find((one) => one.name === name)?.entry.value;
      return [name, [{ ...(own as object), ...(entry.value as object) }]];
    });
    const profile = { ucp: { version: release, capabilities: Object.fromEntries(entries) } };
    const op = bindings.with().mcp.describe(operation).op ?? "read";
    this.#runtime ??= new UcpRuntime({ errata: true, paths: this.paths, schemas: this.documents });
    try {
      const selection = { profile, direction: "response", op, capabilities: [capability] } as const;
      const validator = await this.#runtime.forPayload(payload.value, selection);
      for (const name of validator.unchecked) this.unchecked.add(name);
      const result = validator.validate(payload.value);
      return result.ok ? [] : result.issues.map((issue) => ({ ...issue, path: ["body", ...issue.path] }));
    } catch (thrown) {
      if (!(thrown instanceof DiagnosticError)) throw thrown;
      for (const { name } of active) this.unchecked.add(name);
      return [];
    }
  }
}
