using System.Globalization;
using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using IstPlatform.Modelling.Settings;

namespace IstPlatform.Studies.Tests.Schema;

/// <summary>Writes what a model's readers ask for as JSON Schema, draft 7, which editors know best.</summary>
internal sealed partial class SchemaWriter(string model, IReadOnlyCollection<string> settingKeys)
{
    private static readonly JsonSerializerOptions Layout = new()
    {
        WriteIndented = true,
        NewLine = "\n",
        IndentSize = 1,
        Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
        MaxDepth = 128
    };

    public static string Write(SortedDictionary<string, Shape> models)
    {
        var (definitions, cases) = (new JsonObject(), new JsonArray());
        foreach (var (model, root) in models)
        {
            definitions[model] = new SchemaWriter(model, root["settings"].Keys.Keys).Study(root);
            cases.Add(new JsonObject
            {
                ["if"] = new JsonObject
                {
                    ["required"] = Array(["model"]),
                    ["properties"] = new JsonObject { ["model"] = new JsonObject { ["const"] = model } },
                },
                ["then"] = Reference(model),
            });
        }

        new SharedDefinitions(definitions).Extract();
        var schema = new JsonObject
        {
            ["$schema"] = "http://json-schema.org/draft-07/schema#",
            ["$comment"] = "Generated from what the study readers ask for; docs/study-format.md says how. Do not edit it.",
            ["title"] = "An IstPlatform study",
            ["type"] = "object",
            ["required"] = Array(["name", "model", "trials", "variants"]),
            ["properties"] = new JsonObject { ["model"] = new JsonObject { ["enum"] = Array(models.Keys) } },
            ["allOf"] = cases,
            ["definitions"] = definitions,
        };
        return ListOfWords().Replace(schema.ToJsonString(Layout), list => Indentation().Replace(list.Value, "")) + "\n";
    }

    /// <summary>A list with no map or list in it, which goes on one line.</summary>
    [GeneratedRegex(@"\[\n[^][{]*\]")]
    private static partial Regex ListOfWords();

    [GeneratedRegex(@"\n *")]
    private static partial Regex Indentation();

    private static JsonArray Array(IEnumerable<string> names) => [.. names.Select(name => (JsonNode)name)];

    private static JsonObject Reference(string path) => new() { ["$ref"] = $"#/definitions/{path}" };

    private static IEnumerable<Shape> WithElements(Shape shape) =>
        shape.Element is { } element ? [shape, .. WithElements(element)] : [shape];

    /// <summary>A name such as 2 or no is a number or a truth value to a YAML parser, and text to the reader.</summary>
    private static string[] TypesOf(ValueKind kind) => kind switch
    {
        ValueKind.Number => ["number"],
        ValueKind.Flag => ["boolean", "string"],
        ValueKind.Choice => ["string"],
        _ => ["string", "number", "boolean"],
    };

    /// <summary>A wording, a default or a list of names is given only where every trial gives the same.</summary>
    private static void DescribeValue(JsonObject schema, List<Request> requests, bool isPlain)
    {
        if (requests.Select(each => (each.Kind, each.Detail)).Distinct().ToList() is not [var (kind, detail)])
        {
            return;
        }

        var (words, usual) = (detail.Split('\n'), requests.Select(each => each.Default).Distinct().ToList() is [var only] ? only : null);
        if (kind == ValueKind.Number)
        {
            schema["description"] = $"Must be {detail}.";
        }
        else if (kind == ValueKind.Choice && isPlain)
        {
            schema["enum"] = new JsonArray([.. words.Select(word => (JsonNode)word), null]);
        }
        else if (kind is ValueKind.Choice or ValueKind.Name && ReaderSurvey.AreWords(words))
        {
            schema["examples"] = Array(words);
        }

        if (usual is not null && kind != ValueKind.Name)
        {
            schema["default"] = kind switch
            {
                ValueKind.Number => double.Parse(usual, CultureInfo.InvariantCulture),
                ValueKind.Flag => usual == "true",
                _ => usual,
            };
        }
    }

    private JsonObject Study(Shape root)
    {
        var keys = root.Keys.Where(each => each.Key != "model").OrderBy(each => each.Key, StringComparer.Ordinal);
        var properties = new JsonObject { ["model"] = true };
        foreach (var (key, shape) in keys)
        {
            properties[key] = Of([shape], takesSettings: key is "trials" or "options");
        }

        return new JsonObject { ["properties"] = properties, ["additionalProperties"] = false };
    }

    /// <summary>Allows all that any of the shapes does. Null is allowed everywhere, as it switches a setting off.</summary>
    /// <param name="takesSettings">Whether a layer here, or below, is laid over the study's settings.</param>
    private JsonObject Of(List<Shape> shapes, bool takesSettings)
    {
        var all = shapes.SelectMany(WithElements).ToList();
        var (requests, elements) =
            (all.SelectMany(shape => shape.Requests).ToList(), shapes.Select(shape => shape.Element).OfType<Shape>().ToList());
        var isMap = all.Exists(shape => shape.Keys.Count > 0 || shape.HasOwnKeys || shape.IsLayer);
        var isOpen = all.Exists(shape => shape.IsTakenWhole);
        string[] types = [.. requests.SelectMany(each => TypesOf(each.Kind)), .. isMap ? ["object"] : Enumerable.Empty<string>()];
        var schema = new JsonObject();
        if (!isOpen && types.Length > 0)
        {
            schema["type"] =
                Array(types.Concat(elements.Count > 0 ? ["array", "null"] : ["null"]).Distinct().Order(StringComparer.Ordinal));
        }

        DescribeValue(schema, requests, isPlain: !isMap && !isOpen && elements.Count == 0);
        if (isMap)
        {
            DescribeKeys(schema, all, takesSettings, isOpen);
        }

        if (elements.Count > 0)
        {
            schema["items"] = Of(elements, takesSettings);
        }

        return schema;
    }

    private void DescribeKeys(JsonObject schema, List<Shape> shapes, bool takesSettings, bool isOpen)
    {
        var children = shapes.SelectMany(shape => shape.Keys).ToLookup(each => each.Key, each => each.Value);
        var hasOwnKeys = shapes.Exists(shape => shape.HasOwnKeys);
        var words = children.SelectMany(each => each).Select(child => child.KeyChoices).Where(ReaderSurvey.AreWords)
            .SelectMany(each => each);
        var named = children.Select(each => each.Key).Where(key => !hasOwnKeys || words.Contains(key));
        var properties = new JsonObject();
        foreach (var key in named.Order(StringComparer.Ordinal))
        {
            properties[key] = Of([.. children[key]], takesSettings);
        }

        var isLayer = takesSettings && shapes.Exists(shape => shape.IsLayer);
        foreach (var key in settingKeys.Where(_ => isLayer).Order(StringComparer.Ordinal))
        {
            properties.TryAdd(key, Reference($"{model}/properties/settings/properties/{key}"));
        }

        if (properties.Count > 0)
        {
            schema["properties"] = properties;
        }

        if (hasOwnKeys || !isOpen)
        {
            schema["additionalProperties"] = hasOwnKeys ? Of([.. children.SelectMany(each => each)], takesSettings) : false;
        }
    }
}
