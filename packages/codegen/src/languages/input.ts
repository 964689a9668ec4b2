import type { Model } from "@ucp/core";
import type { Input, RunContext, TypeBuilder } from "quicktype-core";
import { TypeGraph } from "./type-graph.js";

/** Hands quicktype finished types, so that it neither reads a schema nor fetches one. */
export class ModelInput implements Input<never> {
  readonly kind = "ucp-model";
  readonly needIR = true;
  readonly needSchemaProcessing = true;

  constructor(
    readonly model: Model,
    readonly reservedTypeNames: readonly string[],
  ) {}

  addTypesSync(_context: RunContext, builder: TypeBuilder): void {
    new TypeGraph(this.model, builder, this.reservedTypeNames).build();
  }

  async addTypes(context: RunContext, builder: TypeBuilder): Promise<void> {
    this.addTypesSync(context, builder);
  }

  addSourceSync(): void {}

  async addSource(): Promise<void> {}

  singleStringSchemaSource(): undefined {
    return undefined;
  }
}
