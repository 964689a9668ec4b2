import { PYTHON_PREAMBLE } from "@ucp/standalone/languages/python";
import {
  type ClassType,
  type EnumType,
  getOptionValues,
  type Namer,
  PythonRenderer,
  PythonTargetLanguage,
  pythonOptions,
  type RenderContext,
  type Sourcelike,
} from "quicktype-core";
import { AS_GIVEN, avoiding, BANNER, isNullable } from "./naming.js";

// Keywords, the members of every model, and the names that a type hint looks up in its class.
const RESERVED_FIELDS =
  `and as assert async await break class continue def del elif else except finally for from
  global if import in is lambda nonlocal not or pass raise return try while with yield
  self extra from_dict to_dict bool dict float int list str`.split(/\s+/);

/** Dataclasses for Python 3.10 or later, with no dependency. */
export class PythonTarget extends PythonTargetLanguage {
  readonly folder = "";
  readonly reservedTypeNames = ["Any", "Enum", "False", "None", "True", "ValueError"];

  override get supportsOptionalClassProperties(): boolean {
    return true;
  }

  protected override makeRenderer(context: RenderContext): PythonRenderer {
    return new Renderer(this, context, getOptionValues(pythonOptions, {}));
  }
}

class Renderer extends PythonRenderer {
  protected override forbiddenNamesForGlobalNamespace(): string[] {
    return [];
  }

  protected override forbiddenForObjectProperties(): { names: string[]; includeGlobalForbidden: boolean } {
    return { names: [], includeGlobalForbidden: false };
  }

  protected override makeNamedTypeNamer(): Namer {
    return AS_GIVEN;
  }

  protected override namerForObjectProperty(): Namer {
    return avoiding(RESERVED_FIELDS, super.namerForObjectProperty());
  }

  protected override get needsTypeDeclarationBeforeUse(): boolean {
    return false;
  }

  protected override emitDescriptionBlock(lines: Sourcelike[]): void {
    const text = lines.map((line) => this.sourcelikeToString(line).replace(/[\\"]/g, "\\$&"));
    const quoted = text.length === 1 ? [`"""${text[0]}"""`] : [`"""${text[0]}`, ...text.slice(1), '"""'];
    for (const line of quoted) this.emitLine(line);
  }

  protected override emitClass(type: ClassType): void {
    this.emitLine("@dataclass(kw_only=True)");
    this.emitBlock(["class ", this.nameForNamedType(type), "(_Model):"], () => {
      this.emitDescription(this.descriptionForType(type));
      const renamed: Sourcelike[] = [];
      this.forEachClassProperty(type, "none", (name, key, { type: held, isOptional }) => {
        const optional = isOptional ? [isNullable(held) ? "" : " | None", " = None"] : [];
        this.emitLine(name, ": ", this.pythonType(held, false, true), optional);
        this.emitDescription(this.descriptionForClassProperty(type, key));
        if (this.sourcelikeToString(name) === key) return;
        renamed.push([renamed.length > 0 ? ", " : "", '"', name, '": ', this.string(key)]);
      });
      if (renamed.length > 0) this.emitLine("_keys = {", renamed, "}");
      if (type.getProperties().size === 0) this.emitLine("pass");
    });
  }

  protected override emitEnum(type: EnumType): void {
    this.emitBlock(["class ", this.nameForNamedType(type), "(str, Enum):"], () => {
      this.emitDescription(this.descriptionForType(type));
      this.forEachEnumCase(type, "none", (name, value) => this.emitLine(name, " = ", this.string(value)));
    });
  }

  protected override emitSourceStructure(): void {
    this.emitLine("# ", BANNER);
    this.emitMultiline(PYTHON_PREAMBLE);
    this.forEachEnum(["leading-and-interposing", 2], (type: EnumType) => this.emitEnum(type));
    this.forEachObject(["leading-and-interposing", 2], (type: ClassType) => this.emitClass(type));
  }
}
