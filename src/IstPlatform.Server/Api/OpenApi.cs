using System.Text.Json;
using System.Text.Json.Nodes;
using Google.Protobuf.Reflection;
using IstPlatform.Ledger;
using Microsoft.AspNetCore.Grpc.JsonTranscoding;
using Microsoft.AspNetCore.Http;

namespace IstPlatform.Server.Api;

/// <summary>Describes JSON over HTTP as OpenAPI 3.1, from the routes that are really served and the protos that define them.</summary>
internal sealed class OpenApi
{
    private static readonly JsonSerializerOptions Indented = new() { WriteIndented = true };

    private readonly Dictionary<string, string> comments = ProtoComments.Read();
    private readonly JsonObject schemas = [];

    public string Describe(IEnumerable<Endpoint> endpoints)
    {
        var paths = new JsonObject();
        foreach (var method in endpoints.Select(each => each.Metadata.GetMetadata<GrpcJsonTranscodingMetadata>())
            .OfType<GrpcJsonTranscodingMetadata>())
        {
            var rule = method.HttpRule;
            var (verb, path) = rule.HasGet ? ("get", rule.Get) : ("post", rule.Post);
            (paths[path] ??= new JsonObject())[verb] = Operation(method.MethodDescriptor, path, hasBody: rule.Body.Length > 0);
        }

        return new JsonObject
        {
            ["openapi"] = "3.1.0",
            ["info"] = new JsonObject { ["title"] = "IstPlatform", ["version"] = Release.Version },
            ["security"] = new JsonArray(new JsonObject { ["bearer"] = new JsonArray() }),
            ["paths"] = paths,
            ["components"] = new JsonObject
            {
                ["schemas"] = schemas,
                ["securitySchemes"] = new JsonObject { ["bearer"] = new JsonObject { ["type"] = "http", ["scheme"] = "bearer" } },
            },
        }.ToJsonString(Indented);
    }

    private static JsonObject Typed(string type, string? format = null) =>
        format is null ? new() { ["type"] = type } : new() { ["type"] = type, ["format"] = format };

    private static JsonObject Either(JsonObject one, JsonObject other) => new() { ["oneOf"] = new JsonArray(one, other) };

    private static JsonObject Choice(IEnumerable<string> words) =>
        new() { ["type"] = "string", ["enum"] = new JsonArray([.. words.Select(word => JsonValue.Create(word))]) };

    private static bool IsStructured(FieldDescriptor field) =>
        field.FieldType == FieldType.Message && field.MessageType.File.Package == "ist.v1";

    private JsonObject Operation(MethodDescriptor method, string path, bool hasBody)
    {
        var answer = method.IsServerStreaming ? "One such object a line, as each becomes ready." : "Done.";
        var operation = new JsonObject
        {
            ["operationId"] = method.Name,
            ["tags"] = new JsonArray(method.Service.Name),
            ["parameters"] = new JsonArray(
                [.. Parameters(method.InputType, path, "").Where(each => !hasBody || (string)each["in"]! == "path")]),
            ["responses"] = new JsonObject
            {
                ["200"] = Content(method.OutputType, answer),
                ["default"] = Content(Google.Rpc.Status.Descriptor, "An error. Its details hold an ErrorInfo with a stable reason."),
            },
        };
        if (hasBody)
        {
            operation["requestBody"] = Content(method.InputType, "A field that the message lacks is refused.");
        }

        return Commented(operation, method.FullName);
    }

    private IEnumerable<JsonObject> Parameters(MessageDescriptor type, string path, string prefix) =>
        type.Fields.InDeclarationOrder().SelectMany(field => IsStructured(field)
            ? Parameters(field.MessageType, "", $"{prefix}{field.JsonName}.")
            : [Parameter(field, prefix, inPath: path.Contains($"{{{field.Name}}}", StringComparison.Ordinal))]);

    private JsonObject Parameter(FieldDescriptor field, string prefix, bool inPath) => Commented(new JsonObject
    {
        ["name"] = inPath ? field.Name : prefix + field.JsonName,
        ["in"] = inPath ? "path" : "query",
        ["required"] = inPath,
        ["schema"] = Schema(field),
    }, field.FullName);

    private JsonObject Content(MessageDescriptor type, string description) => new()
    {
        ["description"] = description,
        ["content"] = new JsonObject { ["application/json"] = new JsonObject { ["schema"] = Schema(type) } },
    };

    private JsonObject Schema(FieldDescriptor field)
    {
        var one = field.FieldType switch
        {
            FieldType.Message => Schema(field.MessageType),
            FieldType.Enum => Choice(field.EnumType.Values.Select(value => value.Name)),
            FieldType.String => Typed("string"),
            FieldType.Bytes => Typed("string", "byte"),
            FieldType.Bool => Typed("boolean"),
            FieldType.Double or FieldType.Float => Either(Typed("number", "double"), Choice(["NaN", "Infinity", "-Infinity"])),
            FieldType.Int64 or FieldType.UInt64 => Either(Typed("integer", "int64"), Typed("string", "int64")),
            _ => Typed("integer", "int32"),
        };
        return field.IsRepeated ? new JsonObject { ["type"] = "array", ["items"] = one } : one;
    }

    private JsonObject Schema(MessageDescriptor type) => type.FullName switch
    {
        "google.protobuf.Timestamp" => Typed("string", "date-time"),
        "google.protobuf.Duration" => Typed("string"),
        "google.protobuf.Any" => Typed("object"),
        _ => Reference(type),
    };

    private JsonObject Reference(MessageDescriptor type)
    {
        if (!schemas.ContainsKey(type.Name))
        {
            var properties = new JsonObject();
            schemas[type.Name] = Commented(new JsonObject { ["type"] = "object", ["properties"] = properties }, type.FullName);
            foreach (var field in type.Fields.InDeclarationOrder())
            {
                properties[field.JsonName] = Commented(Schema(field), field.FullName);
            }
        }

        return new JsonObject { ["$ref"] = $"#/components/schemas/{type.Name}" };
    }

    private JsonObject Commented(JsonObject node, string name)
    {
        if (comments.TryGetValue(name, out var comment))
        {
            node["description"] = comment;
        }

        return node;
    }
}
