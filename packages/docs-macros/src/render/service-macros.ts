import type { Method, Service } from "@ucp/core/services";
import { answersTo, chooseDocument, namesOf } from "../find-document.js";
import { fail, failUnknown } from "../page.js";
import { MethodTables } from "../tables/methods.js";
import { type Macro, macro, oneOf, REQUIRED } from "./macro.js";

function findMethod(name: string, file: string, hint: string, services: readonly Service[]): Method {
  const named = services.filter(({ document }) => answersTo(document, file));
  if (named.length === 0)
    failUnknown(
      "service",
      file,
      namesOf(
        services.map(({ document }) => document),
        file,
      ),
    );
  const methodsOf = ({ methods }: Service): readonly Method[] => methods;
  const holders = named.filter((service) => methodsOf(service).some((method) => method.name === name));
  const document = chooseDocument(
    holders.map((service) => service.document),
    file,
    hint,
  );
  const methods = named.filter((service) => !document || service.document === document).flatMap(methodsOf);
  return (
    methods.find((method) => method.name === name) ??
    failUnknown(
      "operation",
      name,
      methods.map((method) => method.name),
      file,
    )
  );
}

const methodFields = macro(
  { operation_id: REQUIRED, file_name: REQUIRED, spec_file_name: "", io_type: null },
  ({ operation_id, file_name, spec_file_name, io_type }, { catalog, linker, services }) => {
    const method = findMethod(operation_id, file_name, spec_file_name, services);
    const only = io_type === undefined ? undefined : oneOf("direction", io_type, ["request", "response"]);
    return new MethodTables(catalog, linker).fields(method, { only, expand: true });
  },
);

export const SERVICE_MACROS: Record<string, Macro> = {
  method_fields: methodFields,

  header_fields: macro(
    { operation_id: REQUIRED, file_name: REQUIRED },
    ({ operation_id, file_name }, { catalog, linker, services }) => {
      const method = findMethod(operation_id, file_name, "", services);
      if (method.kind !== "http") {
        fail("no-headers", `"${operation_id}" is not an HTTP operation.`, "Name an OpenAPI document.");
      }
      return new MethodTables(catalog, linker).headers(method) ?? "It declares no headers.";
    },
  ),
};
