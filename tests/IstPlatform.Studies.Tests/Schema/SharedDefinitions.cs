using System.Text.Json.Nodes;

namespace IstPlatform.Studies.Tests.Schema;

/// <summary>Moves each schema that stands in several places to <c>definitions</c>, under the first key that has it.</summary>
internal sealed class SharedDefinitions(JsonObject definitions)
{
    /// <summary>A shorter schema is easier to read than a reference to it.</summary>
    private const int ShortestShared = 160;

    private readonly Dictionary<string, int> uses = [];
    private readonly Dictionary<string, string> names = [];

    public void Extract()
    {
        var models = definitions.Select(each => each.Value!.AsObject()).ToList();
        models.ForEach(Count);
        models.ForEach(model => Share(model, "value"));
    }

    private static List<(string? Key, JsonObject Schema)> Children(JsonObject schema) =>
    [
        .. schema["properties"]?.AsObject().Where(each => each.Value is JsonObject)
            .Select(each => ((string?)each.Key, each.Value!.AsObject())) ?? [],
        .. new[] { schema["items"], schema["additionalProperties"] }.OfType<JsonObject>().Select(child => ((string?)null, child)),
    ];

    /// <summary>The parts of a schema that has been met before are not counted again, since it will be written once.</summary>
    private void Count(JsonObject schema)
    {
        var text = schema.ToJsonString();
        if ((uses[text] = uses.GetValueOrDefault(text) + 1) == 1)
        {
            Children(schema).ForEach(child => Count(child.Schema));
        }
    }

    private void Share(JsonObject schema, string key)
    {
        foreach (var (ownKey, child) in Children(schema))
        {
            var (text, childKey) = (child.ToJsonString(), ownKey ?? key);
            if (uses[text] == 1 || text.Length < ShortestShared)
            {
                Share(child, childKey);
                continue;
            }

            var isNew = names.TryAdd(text, Enumerable.Range(1, int.MaxValue).Select(n => $"{childKey}-{n}").First(IsFree));
            child.ReplaceWith(new JsonObject { ["$ref"] = $"#/definitions/{names[text]}" });
            if (isNew)
            {
                definitions[names[text]] = child;
                Share(child, childKey);
            }
        }
    }

    private bool IsFree(string name) => !definitions.ContainsKey(name);
}
