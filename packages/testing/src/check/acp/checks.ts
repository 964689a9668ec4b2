import { jsonEqual } from "@ucp/protocol/json/value";
import { verdict } from "../check.js";
import {
  type AcpCheck,
  at,
  heldTo,
  linesOf,
  lostLines,
  notStatus,
  refuses,
  serves,
  statusVerdict,
} from "./acp-check.js";
import { isSuccess } from "./agent.js";

const SESSION = "session that was made";
const SECRET = "signed request, for want of --acp-secret";

export const ACP_CHECKS: readonly AcpCheck[] = [
  {
    id: "acp.session.schema",
    level: "must",
    rule: "Every session is valid against ACP's schema.",
    needs: SESSION,
    judge: (answers, { checkoutSession, withOptions }) => {
      const session = withOptions(checkoutSession, { errata: true });
      return answers.filter(isSuccess).flatMap((one) => heldTo(session, one));
    },
  },
  {
    id: "acp.error.schema",
    level: "must",
    rule: "Every error is a flat object with a type, a code and a message.",
    needs: "error",
    judge: (answers, { error }) =>
      answers.filter(({ status }) => status >= 400).flatMap((one) => heldTo(error, one)),
  },
  {
    id: "acp.session.create",
    level: "must",
    rule: "A create answers 201, with a line for the item.",
    needs: "create",
    judge: serves(
      "create",
      201,
      (answer) => linesOf(answer).length === 0 && ["line_items", "There is no line."],
    ),
  },
  {
    id: "acp.session.read",
    level: "must",
    rule: "A session can be read back.",
    needs: SESSION,
    judge: serves("read", 200, lostLines),
  },
  {
    id: "acp.session.update",
    level: "must",
    rule: "An update keeps what it does not name.",
    needs: SESSION,
    judge: serves("update", 200, lostLines),
  },
  {
    id: "acp.session.cancel",
    level: "must",
    rule: "An open session can be canceled.",
    needs: SESSION,
    judge: serves("cancel", 200, (answer) => notStatus(answer, "canceled")),
  },
  {
    id: "acp.session.complete",
    level: "must",
    rule: "A complete answers with the completed session and its order.",
    needs: "purchase, which needs --complete",
    judge: serves("complete", 200, (answer) => {
      if (answer.body.at("status").text === "complete_in_progress") return false;
      const isOwn = answer.body.at("order", "checkout_session_id").text === answer.body.at("id").text;
      return notStatus(answer, "completed") || (!isOwn && ["order", "There is no order of this session."]);
    }),
  },
  {
    id: "acp.auth.missing",
    level: "must",
    rule: "A request with no bearer token is refused.",
    needs: "request",
    judge: refuses("no token", [401, 403]),
  },
  {
    id: "acp.auth.wrong",
    level: "must",
    rule: "A request with an unknown bearer token is refused.",
    needs: "request",
    follows: ["acp.auth.missing"],
    judge: refuses("wrong token", [401, 403]),
  },
  {
    id: "acp.auth.signature",
    level: "should",
    rule: "A request with a wrong Signature is refused.",
    needs: SECRET,
    judge: refuses("wrong signature", [400, 401, 403]),
  },
  {
    id: "acp.auth.timestamp",
    level: "should",
    rule: "A request with a day-old Timestamp is refused.",
    needs: SECRET,
    judge: refuses("old timestamp", [400, 401, 403]),
  },
  {
    id: "acp.error.version",
    level: "must",
    rule: "A missing or unknown API-Version is refused.",
    needs: SESSION,
    judge: refuses("bad version", [400, 406, 422]),
  },
  {
    id: "acp.error.invalid",
    level: "must",
    rule: "A body that breaks its schema is refused as the agent's fault.",
    needs: SESSION,
    judge: refuses("invalid", [400, 422]),
  },
  {
    id: "acp.error.unknown-item",
    level: "must",
    rule: "An item that is not sold gets a 4xx, or a session with an error message.",
    needs: SESSION,
    judge: (answers) =>
      at(answers, "unknown item").map((answer) => {
        const isTold = answer.body
          .at("messages")
          .items()
          .some((one) => one.at("type").text === "error");
        const isRight = isSuccess(answer) ? isTold : answer.status >= 400 && answer.status < 500;
        return statusVerdict(answer, isRight, "an error");
      }),
  },
  {
    id: "acp.error.not-found",
    level: "must",
    rule: "An unknown session answers 404.",
    needs: SESSION,
    judge: refuses("unknown session", [404]),
  },
  {
    id: "acp.error.not-cancelable",
    level: "must",
    rule: "A cancel of a session that has ended answers 405.",
    needs: "session that was canceled",
    follows: ["acp.session.cancel"],
    judge: refuses("late cancel", [405]),
  },
  {
    id: "acp.error.rate-limit",
    level: "should",
    rule: "A 429 says when to try again.",
    needs: "429",
    judge: (answers) =>
      answers
        .filter(({ status }) => status === 429)
        .map((one) =>
          verdict(one, !one.exchange.response?.headers.has("retry-after") && "It is missing.", {
            header: "Retry-After",
          }),
        ),
  },
  {
    id: "acp.idempotency.required",
    level: "must",
    rule: "A POST with no Idempotency-Key is refused.",
    needs: SESSION,
    judge: refuses("no key", [400], "idempotency_key_required"),
  },
  {
    id: "acp.idempotency.replay",
    level: "must",
    rule: "A repeated request with the same key gets the first answer again.",
    needs: SESSION,
    judge: (answers) =>
      ["create", "complete"].flatMap((step) => {
        const [first, again] = at(answers, step, `${step} again`);
        if (!first || !again) return [];
        if (again.status !== first.status) return statusVerdict(again, false, `${first.status}`);
        const names = [
          "id",
          ...[first, again].flatMap(({ body }) => body.members().map(({ key }) => String(key))),
        ];
        const name = names.find((one) => !jsonEqual(first.body.at(one).value, again.body.at(one).value));
        return verdict(again, name && "It differs from the first answer.", again.body.at(name ?? "id"));
      }),
  },
  {
    id: "acp.idempotency.conflict",
    level: "must",
    rule: "A key that comes again with another body is refused.",
    needs: SESSION,
    follows: ["acp.idempotency.replay"],
    judge: refuses("changed body", [422], "idempotency_conflict"),
  },
  {
    id: "acp.idempotency.echo",
    level: "should",
    rule: "Idempotency-Key and Request-Id are sent back.",
    needs: SESSION,
    judge: (answers) =>
      at(answers, "create")
        .filter(isSuccess)
        .flatMap((answer) =>
          ["Idempotency-Key", "Request-Id"].map((header) => {
            const { request, response } = answer.exchange;
            const isEchoed = response?.headers.get(header) === request.headers.get(header);
            return verdict(answer, !isEchoed && "It is not the one that was sent.", { header });
          }),
        ),
  },
];
