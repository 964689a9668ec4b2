import { GO_PREAMBLE } from "@ucp/standalone/languages/go";
import {
  ArrayType,
  type ClassType,
  type EnumType,
  GoRenderer,
  GoTargetLanguage,
  getOptionValues,
  goOptions,
  MapType,
  type Name,
  type Namer,
  nullableFromUnion,
  type RenderContext,
  removeNullFromUnion,
  type Sourcelike,
  type Type,
  UnionType,
} from "quicktype-core";
import { AS_GIVEN, avoiding, BANNER, isNullable } from "./naming.js";

const PRIMITIVES: Partial<Record<Type["kind"], string>> = {
  any: "json.RawMessage",
  bool: "bool",
  integer: "int64",
  double: "float64",
  string: "string",
};

/** Structs for encoding/json, with no dependency. */
export class GoTarget extends GoTargetLanguage {
  readonly folder = "";
  readonly reservedTypeNames = [];

  protected override makeRenderer(context: RenderContext): GoRenderer {
    return new Renderer(this, context, getOptionValues(goOptions, {}));
  }
}

class Renderer extends GoRenderer {
  protected override makeNamedTypeNamer(): Namer {
    return AS_GIVEN;
  }

  protected override namerForObjectProperty(): Namer {
    return avoiding(["Extra", "MarshalJSON", "UnmarshalJSON"], super.namerForObjectProperty());
  }

  protected override get enumCasesInGlobalNamespace(): boolean {
    return false;
  }

  protected override makeTopLevelDependencyNames(): [] {
    return [];
  }

  protected override emitSourceStructure(): void {
    this.emitLine("// ", BANNER);
    this.ensureBlankLine();
    for (const line of GO_PREAMBLE.split("\n")) this.emitLine(line);
    this.forEachObject("leading-and-interposing", (type: ClassType, name: Name) => this.#struct(type, name));
    this.forEachEnum("leading-and-interposing", (type, name) => this.#enum(type, name));
    this.forEachUnion("leading-and-interposing", (type, name) => this.#union(type, name));
  }

  #type(type: Type, canBeNil = false): Sourcelike {
    if (type instanceof ArrayType) return ["[]", this.#type(type.items)];
    if (type instanceof MapType) return ["map[string]", this.#type(type.values)];
    const nonNull = type instanceof UnionType ? nullableFromUnion(type) : null;
    if (nonNull) return this.#type(nonNull, true);
    return [canBeNil && type.kind !== "any" ? "*" : "", PRIMITIVES[type.kind] ?? this.nameForNamedType(type)];
  }

  #block(opening: Sourcelike, body: () => void, closing = "}"): void {
    this.emitLine(opening);
    this.indent(body);
    this.emitLine(closing);
    this.ensureBlankLine();
  }

  #codec(name: Name, decode: Sourcelike, encode: Sourcelike): void {
    this.#block(["func (x *", name, ") UnmarshalJSON(data []byte) error {"], () => {
      this.emitLine("*x = ", name, "{}");
      this.emitLine("return ", decode);
    });
    this.#block(["func (x ", name, ") MarshalJSON() ([]byte, error) {"], () =>
      this.emitLine("return ", encode),
    );
  }

  #struct(type: ClassType, name: Name): void {
    const members: Sourcelike[] = [];
    this.emitDescription(this.descriptionForType(type));
    this.#block(["type ", name, " struct {"], () => {
      this.forEachClassProperty(type, "none", (field, key, { type: held, isOptional }) => {
        const tag = /^\w[\w.:/-]*$/.test(key) ? ` \`json:"${key}${isOptional ? ",omitempty" : ""}"\`` : "";
        this.emitDescription(this.descriptionForClassProperty(type, key));
        this.emitLine(field, " ", this.#type(held, isOptional), tag);
        this.ensureBlankLine();
        const presence = isOptional ? "optional" : isNullable(held) ? "requiredOrNull" : "required";
        members.push(["{", quoted(key), ", &x.", field, ", ", presence, "},"]);
      });
      this.emitLine(
        "// Members that have no field, and optional ones that are null. A field that is set wins.",
      );
      this.emitLine('Extra map[string]json.RawMessage `json:"-"`');
    });
    this.#block(["func (x *", name, ") members() []member {"], () => {
      this.emitLine("return []member{", members.length === 0 ? "}" : "");
      for (const member of members) this.emitLine("\t", member);
      if (members.length > 0) this.emitLine("}");
    });
    this.#codec(name, "decodeObject(data, &x.Extra, x.members())", "encodeObject(x.Extra, x.members())");
  }

  #enum(type: EnumType, name: Name): void {
    const rows: Sourcelike[][] = [];
    this.forEachEnumCase(type, "none", (word, value) => {
      rows.push([
        [name, "_", word, " "],
        [name, " = ", quoted(value)],
      ]);
    });
    this.emitDescription(this.descriptionForType(type));
    this.emitLine("type ", name, " string");
    this.ensureBlankLine();
    this.#block("const (", () => this.emitTable(rows), ")");
  }

  #union(type: UnionType, name: Name): void {
    const rows: [Sourcelike, Sourcelike][] = [];
    const fields: Name[] = [];
    this.forEachUnionMember(type, removeNullFromUnion(type)[1], "none", null, (field, held) => {
      rows.push([[field, " "], this.#type(held, true)]);
      fields.push(field);
    });
    this.emitDescription(this.descriptionForType(type));
    this.#block(["type ", name, " struct {"], () => this.emitTable(rows));
    const list = (prefix: string): string =>
      fields.map((one) => prefix + this.sourcelikeToString(one)).join(", ");
    this.#codec(name, `decodeUnion(data, ${list("&x.")})`, `encodeUnion(${list("x.")})`);
  }
}

/** Go reads JSON's escapes, but refuses a byte order mark inside a file. */
function quoted(text: string): string {
  return JSON.stringify(text).replaceAll("\ufeff", "\\ufeff");
}
