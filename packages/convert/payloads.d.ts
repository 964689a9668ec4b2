// Outside src, because the command that generates @ucp/types is itself built with this package.
import type * as April from "@ucp/types/2026-04-08";
import type { RestOperations as AprilOperations } from "@ucp/types/2026-04-08/services";
import type * as August from "@ucp/types/2026-08-25";
import type { RestOperations as AugustOperations } from "@ucp/types/2026-08-25/services";

type Extensions = ["fulfillment", "discount", "buyerConsent"];

type BodyOf<Message> = Message extends { body?: infer Body } ? Body : undefined;

type Bodies<Operations, Profile> = {
  [Name in keyof Operations]: {
    request: BodyOf<Operations[Name]>;
    response: Operations[Name] extends { responses: infer All } ? BodyOf<All[keyof All]> : never;
  };
} & { profile: { request: Profile; response: Profile } };

/** The type of each body, by release, operation and direction. */
export interface Payloads {
  "2026-04-08": Bodies<AprilOperations<Extensions>, April.ProfileSchema>;
  "2026-08-25": Bodies<AugustOperations<Extensions>, August.ProfileResponse>;
}
