import {
  type ClassProperty,
  type ClassType,
  getOptionValues,
  JacksonRenderer,
  JavaTargetLanguage,
  javaOptions,
  type Name,
  type Namer,
  type RenderContext,
  type Sourcelike,
  type Type,
} from "quicktype-core";
import { javaKeywords } from "quicktype-core/dist/esm/language/Java/constants.js";
import { stringEscape } from "quicktype-core/dist/esm/language/Java/utils.js";
import { AS_GIVEN, avoiding, BANNER, isNullable } from "./naming.js";

const PACKAGE = "ucp.models";

const NAMES_IN_USE =
  `Boolean Double Long Object Override String IOException LinkedHashMap List Map Deserializer Serializer
  DeserializationContext JsonAnyGetter JsonAnySetter JsonAutoDetect JsonCreator JsonDeserialize JsonDeserializer
  JsonGenerator JsonInclude JsonParser JsonProcessingException JsonProperty JsonSerialize JsonSerializer JsonSetter
  JsonValue SerializerProvider TypeReference`.split(/\s+/);

/** Classes for Jackson 2, which a plain `ObjectMapper` reads and writes. */
export class JavaTarget extends JavaTargetLanguage {
  readonly folder = `${PACKAGE.replaceAll(".", "/")}/`;

  /** Each class is a file, and most file systems take names that differ only in case for one. */
  reservedAmong(names: readonly string[]): string[] {
    const seen = new Set<string>();
    return [...NAMES_IN_USE, ...names.filter((name) => seen.size === seen.add(name.toLowerCase()).size)];
  }

  /** quicktype leaves a carriage return in a string as it is, which ends the line for javac. */
  repair(line: string): string {
    return line.replaceAll("\r", "\\r");
  }

  override get supportsOptionalClassProperties(): boolean {
    return true;
  }

  protected override makeRenderer(context: RenderContext): JacksonRenderer {
    return new Renderer(
      this,
      context,
      getOptionValues(javaOptions, { package: PACKAGE, "acronym-style": "camel" }),
    );
  }
}

class Renderer extends JacksonRenderer {
  protected override forbiddenNamesForGlobalNamespace(): string[] {
    return [];
  }

  protected override makeNamedTypeNamer(): Namer {
    return AS_GIVEN;
  }

  protected override namerForObjectProperty(): Namer {
    return avoiding([...javaKeywords, "extra"], super.namerForObjectProperty());
  }

  protected override makePropertyDependencyNames(): Name[] {
    return [];
  }

  protected override namedTypeToNameForTopLevel(type: Type): Type {
    return type;
  }

  protected override emitPackageAndImports(imports: string[]): void {
    this.emitLine("// ", BANNER);
    super.emitPackageAndImports([...new Set(imports)].sort());
  }

  /** Javadoc is HTML, and javac reads a Unicode escape even in a comment. */
  override emitDescriptionBlock(lines: Sourcelike[]): void {
    const entity = (character: string): string => `&#${character.codePointAt(0)};`;
    super.emitDescriptionBlock(
      lines.map((line) => this.sourcelikeToString(line).replace(/[&<>@\\]|[^ -~]/gu, entity)),
    );
  }

  protected override emitConverterClass(): void {}

  protected override emitClassDefinition(type: ClassType, name: Name): void {
    const imports = [...this.importsForType(type), ...this.importsForClass(type)];
    this.emitFileHeader(name, [...imports, "java.util.LinkedHashMap", "java.util.Map"]);
    this.emitDescription(this.descriptionForType(type));
    const none = "JsonAutoDetect.Visibility.NONE";
    this.emitLine(`@JsonAutoDetect(getterVisibility = ${none}, setterVisibility = ${none})`);
    this.emitBlock(["public class ", name], () => {
      this.forEachClassProperty(type, "interposing", (field, key, property) =>
        this.#property(field, key, property, this.descriptionForClassProperty(type, key)),
      );
      this.ensureBlankLine();
      this.emitMultiline(`private final Map<String, Object> extra = new LinkedHashMap<>();

/** Members that have no field, and optional ones that are null. */
@JsonAnyGetter
public Map<String, Object> getExtra() { return extra; }
@JsonAnySetter
public void putExtra(String key, Object value) { extra.put(key, value); }`);
    });
    this.finishFile();
  }

  #property(
    name: Name,
    key: string,
    { type, isOptional }: ClassProperty,
    description: string[] | undefined,
  ): void {
    const field = this.sourcelikeToString(name);
    const suffix = field.charAt(0).toUpperCase() + field.slice(1);
    const literal = `"${stringEscape(key)}"`;
    const held = this.javaType(true, type);
    const isNullOrAbsent = isOptional && isNullable(type);
    this.emitLine(`@JsonProperty(${literal})`);
    if (isOptional || !isNullable(type)) this.emitLine("@JsonInclude(JsonInclude.Include.NON_NULL)");
    this.emitLine("private ", held, ` ${field};`);
    this.emitDescription(description);
    this.emitLine("public ", held, ` get${suffix}() { return ${field}; }`);
    const forget = isNullOrAbsent ? ` extra.remove(${literal});` : "";
    this.emitLine(`public void set${suffix}(`, held, ` value) { this.${field} = value;${forget} }`);
    if (!isNullOrAbsent) return;
    this.emitLine(`@JsonSetter(${literal})`);
    const keepNull = `if (value == null) extra.put(${literal}, null);`;
    this.emitLine(`private void read${suffix}(`, held, ` value) { set${suffix}(value); ${keepNull} }`);
  }
}
