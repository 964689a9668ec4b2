import type { RouteOptions } from "./api.js";
import type { Operation } from "./http.js";
import { matchPath, segmentsOf } from "./routes.js";
import type { Checker, Rule } from "./rules.js";
import { servesOnly } from "./table.js";

type Router = (
  request: { method: string; url: string },
  basePath?: string,
  options?: RouteOptions,
) => string | undefined;

/** A permalink: it only redirects, and no fixed word in its path sets it apart from a site's other pages. */
function isCatchAll({ route = "", responses }: Operation): boolean {
  const statuses = responses.map(({ status }) => status[0]);
  return /^(\/|\{[^{}]*\})*$/.test(route) && statuses.includes("3") && !statuses.includes("2");
}

export function routerFor(
  entries: readonly [string, Operation][],
  checkerOf: (rule: Rule) => Checker,
): Router {
  const routes = entries.flatMap(([name, operation]) => {
    const { route } = operation;
    if (route === undefined) return [];
    return { name, operation, route, length: segmentsOf(route).length, isCatchAll: isCatchAll(operation) };
  });
  return (request, basePath, { capabilities } = {}) => {
    const base = segmentsOf(basePath ?? "");
    const segments = segmentsOf(new URL(request.url, "http://localhost").pathname);
    if (!base.every((segment, index) => segment === segments[index])) return undefined;
    const method = request.method.toUpperCase();
    const matches = routes.flatMap(({ name, operation, route, length, isCatchAll }) => {
      if (operation.method !== method || length !== segments.length - base.length) return [];
      if (!servesOnly(operation, capabilities)) return [];
      const parameters = matchPath(route, segments);
      const isSound = ([parameter, value]: [string, string]): boolean => {
        const rule = operation.fields.path.find((field) => field.name === parameter)?.rule;
        return !rule || checkerOf(rule).is(value);
      };
      if (!parameters || (isCatchAll && (basePath === undefined || !parameters.every(isSound)))) return [];
      return { name, parameters: parameters.length };
    });
    // OpenAPI prefers a literal segment to a parameter.
    return matches.sort((left, right) => left.parameters - right.parameters)[0]?.name;
  };
}
