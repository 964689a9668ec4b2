import { DiagnosticError, displayPath, errorDiagnostic } from "@ucp/core";
import { type AlgorithmName, generateKeyPair, isKeyId } from "@ucp/wire/signatures/keys";
import { Option } from "commander";
import { writeNewFiles } from "../init/write-new-files.js";
import { createCommand } from "../support/command.js";
import { EXIT, type RunCommand } from "../support/context.js";

const OWNER_ONLY = 0o600;

export const run: RunCommand = async (args, context) => {
  const { alg, kid, out } = createCommand("keygen", context)
    .description(
      "Make a signing key. The private JWK goes to a new file, and the public JWK to standard output.",
    )
    .addOption(
      new Option("--alg <name>", "the algorithm")
        .choices(["ES256", "ES384", "Ed25519", "EdDSA"])
        .default("ES256"),
    )
    .option("--kid <id>", "the key's id (default: its RFC 7638 thumbprint)")
    .option("--out <file>", "the file for the private key", "ucp-private-key.json")
    .parse(args, { from: "user" })
    .opts<{ alg: AlgorithmName | "Ed25519"; kid?: string; out: string }>();
  if (kid !== undefined && !isKeyId(kid)) {
    const message = "--kid must be printable ASCII, because it travels in a header.";
    throw new DiagnosticError(errorDiagnostic("invalid-key-id", message, "Choose an id such as shop-2026."));
  }
  const { privateKey, publicKey } = await generateKeyPair(alg === "Ed25519" ? "EdDSA" : alg, kid);
  writeNewFiles("", [{ path: out, text: `${JSON.stringify(privateKey)}\n` }], OWNER_ONLY);
  context.stdout.write(`${JSON.stringify(publicKey, null, 2)}\n`);
  context.stderr.write(
    `Wrote the private key to ${displayPath(out)}. Keep it out of version control, and publish the public key in your profile.\n`,
  );
  return EXIT.ok;
};
